package org.lamina.adapter.source.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import java.io.IOException;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.store.FillMemory;
import org.lamina.media.block.BlockOutline;
import org.lamina.media.container.Containers;
import org.lamina.media.movie.Movie;
import org.lamina.media.outline.MovieOutline;
import org.lamina.media.title.Description;
import org.lamina.media.title.FileStamp;
import org.lamina.media.title.Validity;

/**
 * Describes remote files, and parses each version once for all who ask. Safe on any thread, and its
 * calls wait.
 */
final class RemoteMovies {
  /** Each holds up to two files open. */
  private static final int MAX_MOVIES = 256;

  private static final Duration IDLE = Duration.ofMinutes(10);

  /** Parsed files, and the descriptions of others, each take at most this part of the heap. */
  private static final long MAX_HEAP = Runtime.getRuntime().maxMemory() / 64;

  /**
   * @param path without tokens
   */
  record Key(Upstream upstream, String path) {}

  /** A movie, and a hold on its bytes that the caller must release. */
  record Held(RemoteMovie movie, FileFinder.Found found) {}

  private record Described(FileVersion version, Description description) {}

  private record Kept(RemoteMovie movie, long usedAt) {}

  private final FillMemory memory;

  /**
   * The least recently used first. A cache that may turn a newcomer away would have a file that
   * cannot be read by range downloaded for each of its fills.
   */
  private final Map<Key, Kept> movies = new LinkedHashMap<>();

  /** Spares a title that is cached, and whose tables have gone, the parse for each check. */
  private final Cache<Key, Described> described =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(MAX_HEAP)
          .weigher(
              (Key key, Described known) ->
                  1024 + key.path().length() + known.description().media().length())
          .build();

  private final LoadingCache<Key, Lock> parsing =
      Caffeine.newBuilder().executor(Runnable::run).weakValues().build(key -> new ReentrantLock());

  RemoteMovies(FillMemory memory) {
    this.memory = memory;
  }

  /**
   * Always asks the server, which thereby judges the address's token.
   *
   * @param known what the title was when it was last described, if the caller knows
   */
  Description describe(Key key, FileAddress address, @Nullable Description known)
      throws IOException {
    Described last = described.getIfPresent(key);
    Description before = last == null ? known : last.description();
    String stamp = before == null ? "" : FileStamp.of(before);
    FileFinder.Found found =
        new FileFinder(address, memory).find(last == null ? null : last.version(), stamp::equals);
    try (RemoteFile file = RemoteFile.keeping(address, found, memory)) {
      Description description;
      String validator = validatorOf(file);
      if (before != null && before.validity().validator().equals(validator)) {
        description = before;
        described.put(key, new Described(found.version(), before));
        used(key).ifPresent(movie -> movie.confirmed(found.validity()));
      } else {
        Held held = parse(key, file, found);
        held.found().bytes().release();
        description = held.movie().movie().sdp().description();
      }
      Validity stated = found.validity();
      return description.with(
          new Validity(validator, stated.lifetime(), false, stated.age(), stated.caching()));
    }
  }

  /** The version that a title was described from if that is at hand, and else the present one. */
  Held open(Key key, FileAddress address, Description title) throws IOException {
    Optional<Held> kept = atHand(key, title);
    if (kept.isPresent()) {
      return kept.get();
    }
    // Of fills that begin together, only one downloads a file that cannot be read by range.
    Lock lock = parsing.get(key);
    lock.lock();
    try {
      kept = atHand(key, title);
      if (kept.isPresent()) {
        return kept.get();
      }
      FileFinder.Found found = new FileFinder(address, memory).find(null, stamp -> false);
      try (RemoteFile file = RemoteFile.keeping(address, found, memory)) {
        return parse(key, file, found);
      }
    } finally {
      lock.unlock();
    }
  }

  /** Whether the version that a title was described from is at hand. It does not wait. */
  boolean has(Key key, Description title) {
    return used(key).filter(movie -> movie.description().equals(title)).isPresent();
  }

  /** Empty unless all the tables of that version are at hand, which a fragmented file's are not. */
  List<BlockOutline> outline(Key key, Description title) {
    Held held = atHand(key, title).orElse(null);
    if (held == null) {
      return List.of();
    }
    try (var file = new HeldFile("a remote file", held.found())) {
      return MovieOutline.of(held.movie().movie(), file);
    } catch (IOException notFetched) {
      return List.of();
    }
  }

  private Optional<Held> atHand(Key key, Description title) {
    return hold(key, movie -> movie.description().equals(title));
  }

  /** Drops the movies that are idle, or too many. The newest is spared its size. */
  synchronized void trim() {
    long now = System.nanoTime();
    long disk = movies.values().stream().mapToLong(kept -> kept.movie().bytes()).sum();
    long heap = movies.values().stream().mapToLong(kept -> kept.movie().movie().heapBytes()).sum();
    for (Iterator<Kept> oldest = movies.values().iterator(); oldest.hasNext(); ) {
      Kept kept = oldest.next();
      boolean crowded =
          movies.size() > MAX_MOVIES || disk > FileFinder.MAX_DOWNLOAD || heap > MAX_HEAP;
      if ((crowded && movies.size() > 1) || now - kept.usedAt() > IDLE.toNanos()) {
        disk -= kept.movie().bytes();
        heap -= kept.movie().movie().heapBytes();
        oldest.remove();
        kept.movie().discard();
      }
    }
  }

  synchronized void clear() {
    movies.values().forEach(kept -> kept.movie().discard());
    movies.clear();
  }

  private Held parse(Key key, RemoteFile file, FileFinder.Found found) throws IOException {
    String validator = validatorOf(file);
    Lock lock = parsing.get(key);
    lock.lock();
    try {
      Optional<Held> kept =
          hold(key, movie -> movie.description().validity().validator().equals(validator));
      if (kept.isPresent()) {
        return kept.get();
      }
      Movie movie = Containers.open(file);
      var parsed =
          new RemoteMovie(
              movie, validator, found.version(), found.validity(), found.bytes().retain());
      var held = new Held(parsed, parsed.hold().orElseThrow());
      keep(key, parsed);
      described.put(key, new Described(found.version(), parsed.description()));
      return held;
    } finally {
      lock.unlock();
    }
  }

  /** Covers the subtitle files too. */
  private static String validatorOf(RemoteFile file) throws IOException {
    return UUID.nameUUIDFromBytes(Containers.version(file).getBytes(UTF_8)).toString();
  }

  private Optional<Held> hold(Key key, Predicate<RemoteMovie> wanted) {
    return used(key)
        .filter(wanted)
        .flatMap(kept -> kept.hold().map(found -> new Held(kept, found)));
  }

  private synchronized Optional<RemoteMovie> used(Key key) {
    Optional<RemoteMovie> found = Optional.ofNullable(movies.remove(key)).map(Kept::movie);
    found.ifPresent(movie -> movies.put(key, new Kept(movie, System.nanoTime())));
    return found;
  }

  private synchronized void keep(Key key, RemoteMovie movie) {
    Optional.ofNullable(movies.remove(key)).ifPresent(old -> old.movie().discard());
    movies.put(key, new Kept(movie, System.nanoTime()));
    trim();
  }
}
