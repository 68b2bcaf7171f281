package org.lamina.adapter.source;

import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Trouble;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.segment.LayeredBlock;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.TimestampLeap;
import org.lamina.media.title.Caching;

/**
 * What a {@link Transfer} tells its fill, on the fill's event loop: {@link #described}, {@link
 * #started}, the blocks in order, and one of the ways to end. A fill closes its transfer as it
 * ends, and heeds only the first ending.
 */
public interface FillSink {
  /**
   * Takes what the origin now says of the title.
   *
   * @param statedBitsPerSecond 0 if the origin states no rate
   * @param then runs unless the title has changed too much, or the beans stop the fill
   */
  void described(Sdp sdp, long statedBitsPerSecond, Runnable then);

  /**
   * The media is about to come, under the strictest caching rule that the origin has stated.
   *
   * @return the title's duration; null if its blocks are only relayed, because it has no end or is
   *     now described differently
   */
  @Nullable MediaTime started(Caching caching);

  /** A block has begun, and has no frame yet. The transfer holds it, and viewings may read it. */
  void opened(BlockFrames block);

  /** Frames may have been added to a block, or {@link Transfer#canStop} may have become true. */
  void progressed();

  /** Takes over the hold on a block that is whole and surely in its place, to store it. */
  void completed(BlockFrames block);

  /** The same for a block that its source has sorted into layers, and may have only some of. */
  void completed(BlockFrames block, LayeredBlock layers);

  /** Fetching only some layers takes so many bytes, beside their own, for a second of footage. */
  void splittingCosts(double bytesPerSecond);

  /** A closed block lacks frames, so viewings should look elsewhere. The transfer releases it. */
  void flawed(BlockFrames block);

  /** The block that starts here will not be completed by this fill, and has to be fetched again. */
  void needsRefetch(Landmark blockStart);

  /** A whole block is held back until its place is proved. */
  void heldForProof();

  /** The origin has gone from one position to another by itself. */
  void leapt(TimestampLeap leap);

  /** Tells administrators why some of the title is not stored. The fill goes on. */
  void troubled(Trouble.Kind kind, String cause);

  /** Ends the fill: the title is over, or the transfer can take no more. */
  void finished();

  /** Ends the fill where only a second fill can show whether the title itself leaps or ends. */
  void inDoubt(Refusal cause);

  /** Ends the fill, because the origin has other footage under the title's name. */
  void changed(String how);

  /** Ends the fill. */
  void failed(Trouble.Kind kind, Refusal cause);

  /** Ends the fill, because the origin has refused or broken off. */
  default void failed(Refusal cause) {
    failed(
        cause.is(Refusal.Kind.OUT_OF_RANGE) ? Trouble.Kind.OTHER_TIME : Trouble.Kind.ORIGIN_FAILED,
        cause);
  }

  /**
   * Runs tasks that may wait for the disk, in turn with the fill's calls to the beans. A transfer
   * that reads there goes as fast as the beans store, and never far past where they stop it.
   */
  Executor inTurn();
}
