package org.lamina.media.frame;

/**
 * When frames are due, in media time. Presentation times jump about where pictures are reordered,
 * so a picture is due when the one before it is shown, or when it is shown itself if that is
 * sooner. No frame is ever due after its own time.
 */
public final class DecodeClock {
  private final int reordered;
  private long highest = Long.MAX_VALUE;
  private boolean started;

  public DecodeClock(Tracks tracks) {
    reordered = tracks.get(tracks.lead()).isVideo() ? tracks.lead() : -1;
  }

  /** In microseconds, for the next frame in sending order. */
  public long due(Frame frame) {
    return frame.track() == reordered ? Math.min(frame.time(), highest) : frame.time();
  }

  public void passed(Frame frame) {
    if (frame.track() == reordered) {
      highest = started ? Math.max(highest, frame.time()) : frame.time();
      started = true;
    }
  }
}
