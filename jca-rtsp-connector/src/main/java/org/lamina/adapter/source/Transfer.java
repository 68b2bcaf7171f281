package org.lamina.adapter.source;

import java.util.concurrent.CompletableFuture;
import org.lamina.adapter.api.FillTraffic;

/**
 * A source's side of one fill: it reads the title, cuts it into blocks, and hands those to its
 * {@link FillSink}. Used on the fill's event loop.
 */
public interface Transfer {
  /** Describes the title to the sink, and then reads until the title ends or the fill closes it. */
  void start();

  /** False if its first block may lack the frames before the place where the origin began. */
  default boolean beginsWithAWholeBlock() {
    return false;
  }

  /** Stops or resumes reading, so that a source faster than the disk waits for the disk. */
  void hold(boolean held);

  /** False while stopping would lose a block that is about to be complete. */
  boolean canStop();

  /** What has come since the last call. */
  FillTraffic takeTraffic();

  /** The bytes of media that have come in all. */
  long mediaBytes();

  /**
   * Breaks off the blocks that are still growing, at once. Completes when the origin has let go and
   * the sink has had its last block. Called once, and perhaps without {@link #start}.
   */
  CompletableFuture<?> close();
}
