package org.lamina.node.planner.catalog;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.lamina.media.block.SegmentId;
import org.lamina.media.time.MediaTime;
import org.lamina.node.planner.snapshot.Effects;
import org.lamina.node.planner.snapshot.SetAside;

/** The editions that are set aside on this node's disk, and when their successors are ordered. */
public final class SetAsides {
  private static final Duration FIRST_RETRY = Duration.ofSeconds(5);
  private static final Duration LAST_RETRY = Duration.ofHours(1);

  /** A title with more is fetched again only once an hour, or it could fill the disk unwatched. */
  private static final int USUAL_EDITIONS = 3;

  private static final class Entry {
    SetAside edition;
    final List<SegmentId> files;
    Instant due = Instant.MIN;
    Duration retry = FIRST_RETRY;

    Entry(SetAside edition, List<SegmentId> files) {
      this.edition = edition;
      this.files = files;
    }
  }

  private final CacheIndex index;
  private final Effects effects;
  private final InstantSource clock;

  /** By title, oldest first; no list is empty. */
  private final Map<UUID, List<Entry>> entries = new HashMap<>();

  public SetAsides(CacheIndex index, Effects effects, InstantSource clock) {
    this.index = index;
    this.effects = effects;
    this.clock = clock;
  }

  /** Takes charge of an edition's files, which the index must no longer list. */
  public void add(SetAside edition, List<SegmentId> files) {
    List<Entry> ofTitle = entries.computeIfAbsent(edition.title(), title -> new ArrayList<>());
    var entry = new Entry(edition, files);
    ofTitle.add(entry);
    if (ofTitle.size() > USUAL_EDITIONS) {
      entry.due = clock.instant().plus(LAST_RETRY);
    }
    index.countSetAside(edition.bytes());
  }

  /** Sets a title's present edition aside, from now. */
  public void add(CachedTitle title, long bytes, List<SegmentId> files, String cause) {
    Instant now = clock.instant();
    MediaTime length = title.duration();
    var edition =
        new SetAside(
            title.edition(), title.id(), title.name(), "", length, bytes, now, cause, false);
    add(edition, files);
  }

  /** Newest first. */
  public List<SetAside> all() {
    return entries()
        .map(entry -> entry.edition)
        .sorted(Comparator.comparing(SetAside::since).reversed())
        .toList();
  }

  public List<SetAside> of(UUID title) {
    return entries.getOrDefault(title, List.of()).stream().map(entry -> entry.edition).toList();
  }

  /** Deletes an edition's files, and tells whether there was such an edition. */
  public boolean delete(UUID edition) {
    Entry entry =
        entries().filter(any -> any.edition.edition().equals(edition)).findFirst().orElse(null);
    if (entry == null) {
      return false;
    }
    UUID title = entry.edition.title();
    entries.computeIfPresent(title, (same, all) -> all.remove(entry) && all.isEmpty() ? null : all);
    index.countSetAside(-entry.edition.bytes());
    effects.drops().addAll(entry.files);
    effects.changed(title, 0);
    return true;
  }

  /**
   * The next pinned title whose new version is to be ordered, by its latest edition. Unless {@link
   * #replaced} follows, it comes again, ever more seldom.
   */
  public Optional<SetAside> nextToReplace() {
    Instant now = clock.instant();
    for (List<Entry> ofTitle : entries.values()) {
      Entry latest = ofTitle.get(ofTitle.size() - 1);
      if (!latest.edition.replaced()
          && !now.isBefore(latest.due)
          && index.isPinned(latest.edition.title())) {
        latest.due = now.plus(latest.retry);
        latest.retry = Collections.min(List.of(latest.retry.multipliedBy(2), LAST_RETRY));
        return Optional.of(latest.edition);
      }
    }
    return Optional.empty();
  }

  /** The version after an edition has been ordered. */
  public void replaced(SetAside edition) {
    for (Entry entry : entries.getOrDefault(edition.title(), List.of())) {
      if (!entry.edition.since().isAfter(edition.since())) {
        entry.edition = entry.edition.asReplaced();
        effects.changed(edition.title(), 0);
      }
    }
  }

  /** The origin has described a title anew, so its order need not wait for the next try. */
  public void described(UUID title) {
    List<Entry> ofTitle = entries.getOrDefault(title, List.of());
    if (ofTitle.size() <= USUAL_EDITIONS) {
      ofTitle.forEach(entry -> entry.due = Instant.MIN);
    }
  }

  private Stream<Entry> entries() {
    return entries.values().stream().flatMap(List::stream);
  }
}
