package org.lamina.node.webcache.serve;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.lamina.node.webcache.fetch.Download;
import org.lamina.node.webcache.rules.ByteSpan;
import org.lamina.node.webcache.store.Slices;
import org.lamina.node.webcache.store.StoredResponse;
import org.lamina.node.webcache.store.WebStore;

/**
 * A download into a copy, shared by its readers. It has no thread: whichever reader lacks a byte
 * reads the next chunk for all. So it goes at the fastest reader's pace, the others follow on disk,
 * and it ends when the last has left.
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
  private boolean pumping;
  private boolean finished;
  private @Nullable IOException failure;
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

  synchronized boolean isBroken() {
    return failure != null;
  }

  /** Whether it broke off after the node had let the origin wait, and maybe because of that. */
  synchronized boolean brokeAfterPause() {
    return failure != null && paused;
  }

  /**
   * Waits for the byte at an offset.
   *
   * @return the slice that has it, or null if the transfer has passed it or ended before it
   */
  @Nullable Slice await(long offset) throws IOException {
    while (true) {
      Slice slice;
      synchronized (this) {
        while (pumping && !current.has(offset) && current.number <= Slices.at(offset)) {
          try {
            wait();
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the node is stopping");
          }
        }
        if (current.has(offset)) {
          return current;
        }
        if (finished || current.number > Slices.at(offset)) {
          return null;
        }
        if (failure != null) {
          throw new IOException(failure.getMessage(), failure);
        }
        if (current.filled == current.bytes.length) {
          current = emptySlice(current.number + 1);
        }
        notePause();
        pumping = true;
        slice = current;
      }
      pump(slice);
      if (slice.has(offset)) {
        return slice;
      }
    }
  }

  void close() {
    download.close();
  }

  /** A slice is on disk before a reader gets its last byte, so the next request finds it there. */
  private void pump(Slice slice) {
    IOException broken = new IOException("the transfer failed in the node");
    boolean last = false;
    try {
      download.skipTo(slice.end());
      int count = download.read(slice.bytes, slice.filled, slice.bytes.length - slice.filled);
      int filled = slice.filled + Math.max(0, count);
      if (count < 0 && download.length() == ByteSpan.UNKNOWN) {
        store.amend(copy, object -> object.withLength(download.position()));
      }
      boolean whole = filled == Slices.size(slice.number, copy.object().length());
      if (whole && filled > 0) {
        store.write(copy, slice.number, slice.bytes, filled);
      }
      slice.filled = filled;
      last = count < 0 || download.position() == download.span().to();
      broken = null;
    } catch (IOException e) {
      broken = e;
    } finally {
      pumped(last, broken);
    }
  }

  private synchronized void pumped(boolean last, @Nullable IOException broken) {
    finished = last;
    failure = broken;
    pumping = false;
    if (broken == null) {
      notePause(); // the read may have waited for the link's budget
    }
    notifyAll();
  }

  private void notePause() {
    Instant now = clock.instant();
    paused |= Duration.between(lastRead, now).compareTo(LONG_PAUSE) > 0;
    lastRead = now;
  }

  private Slice emptySlice(int number) {
    return new Slice(number, new byte[Slices.size(number, download.length())]);
  }
}
