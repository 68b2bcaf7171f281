package org.lamina.adapter.source.http;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.LinkPace;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.file.RefusedRead;
import org.lamina.media.Refusal;

/**
 * Counts what one fill or description takes from its origin's link, and holds its readers while the
 * budget has no room. Meanwhile TCP's window holds the origin back. Safe on any thread.
 */
final class LinkMeter {
  /** Bytes are reported in twentieths of a second of a budget, and without one in this many. */
  private static final long MAX_STEP = 1 << 20;

  private static final long MIN_STEP = 2048;
  private static final int ANSWER_SECONDS = 30;

  private final LongFunction<CompletableFuture<LinkPace>> beans;
  private final CompletableFuture<LinkPace> cancelled = new CompletableFuture<>();
  private final AtomicLong total = new AtomicLong();
  private final AtomicLong quickest = new AtomicLong();
  private volatile @Nullable LinkPace pace;
  private long unreported;

  /**
   * @param beans is told more bytes
   */
  LinkMeter(LongFunction<CompletableFuture<LinkPace>> beans) {
    this.beans = beans;
  }

  /** The link's limit. The first call waits for the reader's turn. */
  synchronized OptionalLong bitsPerSecond() throws IOException {
    if (pace == null) {
      awaitRoom();
    }
    return requireNonNull(pace).bitsPerSecond();
  }

  /** The most bytes to read at a time. */
  int step() {
    LinkPace known = pace;
    long rate = known == null ? Long.MAX_VALUE : known.bitsPerSecond().orElse(Long.MAX_VALUE);
    return (int) Math.max(MIN_STEP, Math.min(MAX_STEP, rate / Byte.SIZE / 20));
  }

  synchronized void took(long bytes) throws IOException {
    total.addAndGet(bytes);
    unreported += bytes;
    if (unreported >= step()) {
      awaitRoom();
    }
  }

  /** Reports what is left, and does not wait for the answer. */
  synchronized void flush() {
    if (unreported > 0) {
      Async.then(beans.apply(unreported), Runnable::run, next -> pace = next, stopping -> {});
      unreported = 0;
    }
  }

  void answeredAfter(long nanos) {
    quickest.updateAndGet(known -> known == 0 ? nanos : Math.min(known, nanos));
  }

  /** Of the quickest request since the last call; 0 if there was none. */
  long takeRoundTripMicros() {
    return TimeUnit.NANOSECONDS.toMicros(quickest.getAndSet(0));
  }

  long total() {
    return total.get();
  }

  /** Ends all waits, now and later. */
  void cancel() {
    cancelled.complete(LinkPace.FREE);
  }

  void sleep(Duration time) throws IOException {
    await(cancelled.copy().completeOnTimeout(LinkPace.FREE, time.toNanos(), TimeUnit.NANOSECONDS));
  }

  void requireWanted() throws IOException {
    if (cancelled.isDone()) {
      throw new RefusedRead(Refusal.Kind.UNAVAILABLE, "the transfer has been stopped");
    }
  }

  private void awaitRoom() throws IOException {
    while (true) {
      CompletableFuture<LinkPace> answer = beans.apply(unreported);
      unreported = 0;
      LinkPace next = await(answer.orTimeout(ANSWER_SECONDS, TimeUnit.SECONDS));
      pace = next;
      if (next.pause().isZero()) {
        return;
      }
      sleep(next.pause());
    }
  }

  private LinkPace await(CompletableFuture<LinkPace> answer) throws IOException {
    try {
      LinkPace next = answer.join();
      requireWanted();
      return next;
    } catch (CompletionException unanswered) {
      throw new RefusedRead(Refusal.Kind.UNAVAILABLE, "the link's budget could not be asked");
    }
  }
}
