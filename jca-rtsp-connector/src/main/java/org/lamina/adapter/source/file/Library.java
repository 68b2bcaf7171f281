package org.lamina.adapter.source.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.runtime.Workers;
import org.lamina.adapter.source.DescribedTitle;
import org.lamina.adapter.source.FillSink;
import org.lamina.adapter.source.Source;
import org.lamina.adapter.source.Transfer;
import org.lamina.adapter.store.SegmentFolder;
import org.lamina.media.Refusal;
import org.lamina.media.block.BlockOutline;
import org.lamina.media.container.Containers;
import org.lamina.media.file.LocalFile;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.frame.Tracks;
import org.lamina.media.movie.Movie;
import org.lamina.media.outline.MovieOutline;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.Validity;

/**
 * Finds a title's file, and parses it once for all who ask. No path, encoding or symbolic link
 * leads out of the folder. Safe on any thread, and no call waits.
 */
final class Library implements Source {

  private record Version(Path root, Path file, String stamp) {}

  /** A refusal is not a failed future, since the cache would log each with its stack. */
  private record Parsed(@Nullable Movie movie, @Nullable Exception failure) {}

  /** Apart, so that a file that is known is not found later for others that are being parsed. */
  private final Workers finders;

  private final Workers parsers;
  private final AsyncCache<Version, Parsed> parsed;
  private final Outlines outlines = new Outlines();
  private final SegmentFolder segments;

  /**
   * Starts its workers.
   *
   * @param threads runs tasks that last until {@link #close}, each on a thread of its own
   * @param maxBytes of heap for the parsed files
   */
  Library(Executor threads, SegmentFolder segments, long maxBytes) {
    this.segments = segments;
    finders = new Workers(2, threads);
    parsers = new Workers(2, threads);
    parsed =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(maxBytes)
            .weigher((Version file, Parsed as) -> as.movie == null ? 0 : as.movie.heapBytes())
            .buildAsync();
  }

  /** A file's size and time are part of its description, whose digest is therefore a validator. */
  @Override
  public CompletableFuture<DescribedTitle> describe(
      Upstream library, String path, List<String> hops) {
    return open(library, path)
        .thenApply(
            movie -> {
              Description file = movie.movie().sdp().description();
              Description validated =
                  file.with(
                      new Validity(
                          file.digest(), null, false, Duration.ZERO, Caching.UNRESTRICTED));
              return () -> validated;
            });
  }

  @Override
  public Transfer fetch(FillOrder order, Tracks tracks, EventLoop loop, FillSink sink) {
    var file =
        new LibraryFill(() -> open(order.upstream(), order.title().name().path()), sink.inTurn());
    return new FileTransfer(file, order, segments, loop, sink);
  }

  @Override
  public CompletableFuture<List<BlockOutline>> outline(Upstream library, Title title) {
    return open(library, title.name().path())
        .thenCompose(
            found ->
                found.movie().sdp().description().equals(title.description())
                    ? outlines.of(title.edition(), () -> Async.on(parsers, () -> outline(found)))
                    : CompletableFuture.completedFuture(List.of()));
  }

  /** A fill reports whatever is wrong with the file, once a viewer comes to that place. */
  private static List<BlockOutline> outline(LibraryMovie found) {
    try (var file = LocalFile.of(found.file())) {
      return MovieOutline.of(found.movie(), file);
    } catch (IOException unreadable) {
      return List.of();
    }
  }

  @Override
  public CompletableFuture<?> ping(Upstream library) {
    return Async.on(
        finders,
        () -> {
          if (!Files.isDirectory(Path.of(library.url()))) {
            throw Refusal.sourceFailed("the library's folder is missing");
          }
          return true;
        });
  }

  @Override
  public void close() {
    finders.close();
    parsers.close();
  }

  CompletableFuture<LibraryMovie> open(Upstream library, String path) {
    return Async.begin(
        finders,
        () -> {
          String name = decode(path.split("\\?", 2)[0]);
          try {
            Path root = Path.of(library.url()).toRealPath();
            Path file = find(root, name);
            return movie(
                new Version(root, file, Containers.version(LocalFile.within(root, file))), name);
          } catch (IOException | InvalidPathException failure) {
            throw refusal(name, failure);
          }
        });
  }

  /**
   * A refusal is not kept: a file's rights, and on some disks its bytes, change under one stamp.
   */
  private CompletableFuture<LibraryMovie> movie(Version version, String name) {
    CompletableFuture<Parsed> shared =
        parsed.get(version, (absent, unused) -> Async.on(parsers, () -> parse(absent)));
    return shared.thenCompose(
        result -> {
          if (result.movie != null) {
            return CompletableFuture.completedFuture(new LibraryMovie(version.file, result.movie));
          }
          parsed.asMap().remove(version, shared);
          return CompletableFuture.failedFuture(refusal(name, requireNonNull(result.failure)));
        });
  }

  private static Parsed parse(Version version) {
    try (var file = LocalFile.within(version.root, version.file)) {
      return new Parsed(Containers.open(file), null);
    } catch (IOException failure) {
      return new Parsed(null, failure);
    }
  }

  private static Refusal refusal(String name, Exception failure) {
    if (failure instanceof UnplayableFile) {
      return new Refusal(
          Refusal.Kind.UNPLAYABLE, name + " cannot be played: " + failure.getMessage());
    }
    if (failure instanceof AccessDeniedException) {
      return new Refusal(Refusal.Kind.FORBIDDEN, "the node's user may not read " + name);
    }
    return failure instanceof FileSystemException || failure instanceof InvalidPathException
        ? missing(name)
        : new Refusal(
            Refusal.Kind.INTERNAL_ERROR,
            "cannot read " + name + " in the library: " + failure.getMessage());
  }

  /** Copying tools keep a file under a name with a dot until it is whole. */
  private static Path find(Path root, String name) throws IOException, Refusal {
    if (name.startsWith("/") || name.startsWith(".") || name.contains("/.")) {
      throw missing(name);
    }
    Path file = root.resolve(name).toRealPath();
    if (!file.startsWith(root) || !Files.isRegularFile(file)) {
      throw missing(name);
    }
    return file;
  }

  private static String decode(String path) throws Refusal {
    try {
      // Only in a form does a plus stand for a space.
      return URLDecoder.decode(path.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException stray) {
      throw new Refusal(Refusal.Kind.BAD_REQUEST, "the path has a stray %; write it as %25");
    }
  }

  private static Refusal missing(String name) {
    return new Refusal(Refusal.Kind.NOT_FOUND, "the library has no file \"" + name + "\"");
  }
}
