package org.lamina.node.webcache.serve;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.lamina.node.webcache.fetch.Download;
import org.lamina.node.webcache.fetch.FutureSteps;
import org.lamina.node.webcache.rules.ByteSpan;
import org.lamina.node.webcache.store.Slices;
import org.lamina.node.webcache.store.StoredResponse;
import org.lamina.node.webcache.store.WebStore;

/**
 * A download into a copy, shared by its readers. It has no thread: whichever reader lacks a byte
 * asks for the next chunk for all. So it goes at the fastest reader's pace, the others follow on
 * disk, and it ends when the last has left.
 */
final class SharedDownload {
  /** A pause after which an origin may well have given up on the node. */
  private static final Duration LONG_PAUSE = Duration.ofSeconds(5);

  private final StoredResponse copy;
  private final Download download;
  private final boolean onlyWay;
  private final WebStore store;
  private final Clock clock;

  private Slice current;
  private @Nullable CompletableFuture<Optional<Slice>> pumping;
  private boolean finished;
  private @Nullable Throwable failure;
  private Instant lastRead;
  private boolean paused;

  /** Guarded by {@link SharedDownloads}. */
  int readers;

  /**
   * {@code onlyWay} says that the origin ignores ranges, so that a new download would get to no
   * byte sooner.
   */
  SharedDownload(
      StoredResponse copy, Download download, boolean onlyWay, WebStore store, Clock clock) {
    this.copy = copy;
    this.download = download;
    this.onlyWay = onlyWay;
    this.store = store;
    this.clock = clock;
    this.current = emptySlice(Slices.upTo(download.span().from()));
    this.lastRead = clock.instant();
  }

  /** Whether a download holds all of a slice. */
  static boolean contains(Download download, int slice) {
    long from = Slices.start(slice);
    ByteSpan whole = new ByteSpan(from, from + Slices.size(slice, download.length()));
    return !whole.isEmpty() && download.span().covers(whole);
  }

  StoredResponse copy() {
    return copy;
  }

  /** Whether waiting here is the best way to a slice. */
  synchronized boolean brings(int slice) {
    int ahead = slice - current.number;
    return failure == null
        && (ahead == 0 || (ahead > 0 && !finished && (ahead == 1 || onlyWay)))
        && contains(download, slice);
  }

  /** Whether the byte at an offset is yet to come. */
  synchronized boolean lacks(long offset) {
    return !finished && offset >= current.missing().from();
  }

  synchronized boolean isBroken() {
    return failure != null;
  }

  /** Whether it broke off after the node had let the origin wait, and maybe because of that. */
  synchronized boolean brokeAfterPause() {
    return failure != null && paused;
  }

  /**
   * Brings the byte at an offset a chunk nearer.
   *
   * @return the slice being filled, which may not have that byte yet; empty if the transfer has
   *     passed the byte or ended before it
   */
  CompletableFuture<Optional<Slice>> advance(long offset) {
    var pumped = new CompletableFuture<Optional<Slice>>();
    Slice slice;
    synchronized (this) {
      if (current.has(offset)) {
        return completedFuture(Optional.of(current));
      }
      if (finished || current.number > Slices.at(offset)) {
        return completedFuture(Optional.empty());
      }
      if (failure != null) {
        return failedFuture(failure);
      }
      if (pumping != null) {
        return pumping;
      }
      if (current.missing().isEmpty()) {
        if (copy.holds(current.number)) {
          current.discard();
        }
        current = emptySlice(current.number + 1);
      }
      notePause();
      pumping = pumped;
      slice = current;
    }
    var unused =
        FutureSteps.start(() -> download.read(slice.missing()))
            .thenApply(piece -> append(slice, piece))
            .whenComplete(
                (last, broken) -> {
                  pumped(Boolean.TRUE.equals(last), broken);
                  if (broken == null) {
                    pumped.complete(Optional.of(slice));
                  } else {
                    pumped.completeExceptionally(broken);
                  }
                });
    return pumped;
  }

  void close() {
    download.close();
  }

  /**
   * Tells whether the download has ended. A slice is on disk before a reader gets its last byte, so
   * the next request finds it there.
   */
  private boolean append(Slice slice, Optional<ByteBuffer> piece) {
    ByteBuffer filled = slice.append(piece.orElseGet(() -> ByteBuffer.allocate(0)));
    if (piece.isEmpty() && download.length() == ByteSpan.UNKNOWN) {
      store.amend(copy, object -> object.withLength(download.position()));
    }
    if (filled.hasRemaining()
        && filled.limit() == Slices.size(slice.number, copy.object().length())) {
      store.write(copy, slice.number, filled);
    }
    slice.publish(filled.limit());
    return piece.isEmpty() || download.position() == download.span().to();
  }

  private synchronized void pumped(boolean last, @Nullable Throwable broken) {
    finished = last;
    failure = broken;
    pumping = null;
    if (broken == null) {
      notePause(); // the read may have waited for the link's budget
    }
  }

  private void notePause() {
    Instant now = clock.instant();
    paused |= Duration.between(lastRead, now).compareTo(LONG_PAUSE) > 0;
    lastRead = now;
  }

  private Slice emptySlice(int number) {
    return new Slice(number, Slices.size(number, download.length()));
  }
}
