package org.lamina.node.webcache.store;

import java.time.Clock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.lamina.node.webcache.rules.HeaderFields;
import org.lamina.node.webcache.rules.Variants;
import org.lamina.node.webcache.rules.WebName;

/**
 * The index of web objects, which evicts the least recently used. It touches no file. A copy that
 * is in use is never evicted; if it is dropped, its bytes count until its last user has left.
 */
public final class WebIndex {
  private static final int MAX_VARIANTS = 32;

  /** Heap bytes. Without this bound, countless tiny objects would fit the disk and not the heap. */
  private static final long MAX_MEMORY = 64_000_000;

  private final Clock clock;
  private final Map<WebName, List<StoredResponse>> byName = new TreeMap<>();

  /** The least recently used first. */
  private final Set<StoredResponse> listed = new LinkedHashSet<>();

  private final Set<StoredResponse> changed = new HashSet<>();
  private final List<StoredResponse> discarded = new ArrayList<>();
  private long limit;
  private long bytes;
  private long memory;

  WebIndex(Clock clock, long limit) {
    this.clock = clock;
    this.limit = limit;
  }

  public synchronized long bytes() {
    return bytes;
  }

  public synchronized long limit() {
    return limit;
  }

  public synchronized int count() {
    return listed.size();
  }

  synchronized void limit(long newLimit) {
    limit = newLimit;
    makeRoom(0);
  }

  public synchronized boolean knows(WebName name) {
    return byName.containsKey(name);
  }

  /** The newest response that fits a request, in use until it is released. */
  synchronized Optional<StoredResponse> use(WebName name, String source, HeaderFields request) {
    Optional<StoredResponse> found =
        fitting(name, request).stream()
            .filter(copy -> copy.object().source().equals(source))
            .max(Comparator.comparing(copy -> copy.object().head().received()));
    found.ifPresent(
        copy -> {
          copy.users++;
          listed.remove(copy);
          listed.add(copy);
          copy.describe(copy.object().usedAt(clock.instant()));
          changed.add(copy);
        });
    return found;
  }

  /** Lists a response in place of those that fit its request. It is in use until released. */
  synchronized StoredResponse add(WebObject object, HeaderFields request) {
    fitting(object.name(), request).forEach(this::drop);
    List<StoredResponse> others = byName.getOrDefault(object.name(), List.of());
    if (others.size() >= MAX_VARIANTS) {
      others.stream().min(Comparator.comparing(copy -> copy.object().used())).ifPresent(this::drop);
    }
    StoredResponse copy = new StoredResponse(object);
    copy.users++;
    list(copy);
    changed.add(copy);
    makeRoom(0);
    return copy;
  }

  /** Takes in what an earlier run left, the least recently used first. */
  synchronized void restore(WebObject object, Map<Integer, Long> fileSizes) {
    StoredResponse copy = new StoredResponse(object.underStoredName());
    // An earlier release recorded the secrets in a name.
    if (!copy.object().name().equals(object.name())) {
      changed.add(copy);
    }
    fileSizes.forEach(
        (slice, size) -> {
          copy.mark(slice, true);
          charge(copy, size);
        });
    list(copy);
    if (!copy.isWorthKeeping()) {
      drop(copy);
    }
    makeRoom(0);
  }

  synchronized void retain(StoredResponse copy) {
    copy.users++;
  }

  synchronized void release(StoredResponse copy) {
    if (--copy.users > 0) {
      return;
    }
    if (!listed.contains(copy)) {
      discard(copy);
    } else if (!copy.isWorthKeeping()) {
      drop(copy);
    }
    makeRoom(0);
  }

  synchronized void amend(StoredResponse copy, UnaryOperator<WebObject> change) {
    copy.describe(change.apply(copy.object()));
    if (listed.contains(copy)) {
      weigh(copy);
      changed.add(copy);
    }
  }

  /** Counts a file that is about to be written, if room can be made for it. */
  synchronized boolean reserve(StoredResponse copy, long size) {
    if (copy.bytes + size > limit || !makeRoom(size)) {
      return false;
    }
    charge(copy, size);
    return true;
  }

  /**
   * Gives back a file's bytes, but no more than the copy has: a file that was cut short before the
   * start was counted as it was.
   */
  synchronized void refund(StoredResponse copy, long size) {
    charge(copy, -Math.min(size, copy.bytes));
  }

  synchronized void drop(StoredResponse copy) {
    if (!listed.remove(copy)) {
      return;
    }
    byName.computeIfPresent(
        copy.object().name(),
        (name, copies) -> copies.remove(copy) && copies.isEmpty() ? null : copies);
    memory -= copy.memory;
    changed.add(copy);
    if (copy.users == 0) {
      discard(copy);
    }
  }

  /** Tells how many were dropped. */
  synchronized int dropAll(Predicate<WebObject> which) {
    List<StoredResponse> matching =
        listed.stream().filter(copy -> which.test(copy.object())).toList();
    matching.forEach(this::drop);
    return matching.size();
  }

  /** How much is on disk of each matching object, in order of name. */
  public synchronized List<StoredAmount> holdings(Predicate<WebObject> which) {
    return byName.values().stream()
        .flatMap(List::stream)
        .filter(copy -> which.test(copy.object()))
        .map(copy -> new StoredAmount(copy.object(), copy.bytes, copy.isComplete()))
        .toList();
  }

  /** The copies whose files are to be deleted. Their bytes count no longer. */
  synchronized List<StoredResponse> takeDiscarded() {
    List<StoredResponse> taken = List.copyOf(discarded);
    discarded.clear();
    return taken;
  }

  /** The present state of each object that has changed since the last call; empty if it is gone. */
  public synchronized Map<UUID, Optional<WebObject>> takeChanges() {
    Map<UUID, Optional<WebObject>> states = new HashMap<>();
    changed.forEach(
        copy ->
            states.put(
                copy.object().id(),
                Optional.of(copy).filter(listed::contains).map(StoredResponse::object)));
    changed.clear();
    return states;
  }

  private List<StoredResponse> fitting(WebName name, HeaderFields request) {
    return byName.getOrDefault(name, List.of()).stream()
        .filter(copy -> copy.object().variant().equals(Variants.of(request, copy.object().head())))
        .toList();
  }

  private void list(StoredResponse copy) {
    listed.add(copy);
    byName.computeIfAbsent(copy.object().name(), name -> new ArrayList<>(1)).add(copy);
    weigh(copy);
  }

  /** An estimate: the text, and the objects around it. */
  private void weigh(StoredResponse copy) {
    HeaderFields fields = copy.object().head().fields();
    memory -= copy.memory;
    copy.memory =
        700L
            + copy.object().name().path().length()
            + fields.toString().length()
            + 110L * fields.lines().size();
    memory += copy.memory;
  }

  private boolean makeRoom(long size) {
    while (bytes + size > limit || memory > MAX_MEMORY) {
      Optional<StoredResponse> oldest = listed.stream().filter(copy -> copy.users == 0).findFirst();
      if (oldest.isEmpty()) {
        return false;
      }
      drop(oldest.get());
    }
    return true;
  }

  private void charge(StoredResponse copy, long size) {
    copy.bytes += size;
    bytes += size;
  }

  private void discard(StoredResponse copy) {
    charge(copy, -copy.bytes);
    discarded.add(copy);
  }
}
