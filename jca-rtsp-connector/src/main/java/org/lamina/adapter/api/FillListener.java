package org.lamina.adapter.api;

import org.jspecify.annotations.Nullable;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Caching;

/** Hears how each fill goes, and has its blocks stored. */
public interface FillListener extends TroubleListener {
  /**
   * A fill's origin has described its title. The fill sets up its tracks when this returns.
   *
   * @param statedBitsPerSecond the rate that the description gives; 0 if it gives none
   */
  void fillDescribed(long fill, long statedBitsPerSecond);

  /** A fill's origin has answered DESCRIBE, SETUP and PLAY. This comes before any block. */
  void cachingStated(long fill, Caching caching);

  /** Told twice a second while a fill runs, before each block that it reaches, and at its end. */
  void fillMeasured(long fill, FillTraffic traffic);

  /**
   * A source that sets its own pace has taken so many more bytes from an origin's link, which it
   * leaves out of {@link #fillMeasured}.
   *
   * @param fill null if they are for a description
   */
  LinkPace linkUsed(String origin, @Nullable Long fill, long bytes);

  /** Fetching only some layers takes so many bytes, beside their own, for a second of footage. */
  void splittingCosts(long fill, double bytesPerSecond);

  /** A fill has reached the start of a block. */
  void fillReached(long fill, Landmark blockStart);

  /** A fill holds a whole block, which {@link RtspConnection#store} can write during this call. */
  void blockFilled(long fill, Block block);

  /**
   * A recording's block that has just been offered covers a hole which its recorder does not
   * declare.
   */
  void blockHasAHole(BlockId block);

  /** A fill holds a whole block, which it will offer once its clock times are proved. */
  void blockHeldForProof(long fill);

  /** A fill's origin has gone from one position to another by itself, for the first time there. */
  void fillLeapt(long fill, MediaTime from, MediaTime to);

  /** A fill has lost packets of the block that starts here, and will not offer it. */
  void blockNeedsRefetch(long fill, Landmark blockStart);

  /** A fill has let go of its origin. This is the last call about it. */
  void fillEnded(long fill, FillOutcome outcome);
}
