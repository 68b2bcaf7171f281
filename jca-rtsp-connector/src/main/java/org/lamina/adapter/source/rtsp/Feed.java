package org.lamina.adapter.source.rtsp;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.PlayClaim;
import org.lamina.media.title.Caching;

/** Where one fill's packets come from. It lives on the fill's event loop. */
public interface Feed {
  /** Finds out what the title is. */
  CompletableFuture<Sdp> describe();

  /**
   * Starts the media.
   *
   * @param from null for a source that has no positions
   */
  CompletableFuture<PlayClaim> play(@Nullable MediaTime from, OriginSession.Listener media);

  /** The title's rate as it was described; 0 if unknown. */
  long statedBitsPerSecond();

  /** The strictest that its source has said so far. */
  default Caching caching() {
    return Caching.UNRESTRICTED;
  }

  /** What has come since the last call. */
  FillTraffic transit();

  /** Stops or resumes reading, for a source that can be faster than the disk. */
  default void hold(boolean held) {}

  /** Whether a source that sends nothing is still there. */
  default CompletableFuture<Boolean> answers() {
    return CompletableFuture.completedFuture(true);
  }

  boolean hasEnded();

  /** Whether it has ended with nothing left out, however long its last picture stands. */
  default boolean isSurelyComplete() {
    return false;
  }

  /** Whether packets can vanish on the way, as over UDP. Known once it plays. */
  default boolean isLossy() {
    return false;
  }

  boolean hasLostPackets();

  /** Passes on the packets that are held back, and says whether every track's last has come. */
  boolean drain(PlayClaim claim);

  /** Stops the media, and says when the source has let go: within a second. */
  void close(Runnable done);
}
