package org.lamina.adapter.source.fill;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.channel.EventLoop;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Lets large blocks go to the disk one at a time. Many that end together, as the long GOPs of
 * viewers who came together do, would take every worker and both cores of a small machine from the
 * viewings and the collector. Safe on any thread.
 */
final class LargeWrites {
  static final int BYTES = 8 << 20;

  private CompletableFuture<?> last = completedFuture(true);

  /** Begins a write on a loop once those before it are over, however they have ended. */
  synchronized CompletableFuture<Boolean> inTurn(
      EventLoop loop, Supplier<CompletableFuture<Boolean>> write) {
    CompletableFuture<Boolean> mine =
        last.handle((before, failure) -> true).thenComposeAsync(free -> write.get(), loop);
    last = mine;
    return mine;
  }
}
