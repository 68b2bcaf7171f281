package org.lamina.lab.load;

/**
 * What viewers have received.
 *
 * @param bytes RTP headers and payloads, without RTCP and without the transport's framing
 * @param gaps packets that did not follow on from the highest sequence number before them
 */
public record Tally(long bytes, long frames, long gaps, long lateFrames) {
  static final Tally NONE = new Tally(0, 0, 0, 0);

  Tally plus(Tally other) {
    return new Tally(
        bytes + other.bytes,
        frames + other.frames,
        gaps + other.gaps,
        lateFrames + other.lateFrames);
  }

  public Tally minus(Tally other) {
    return new Tally(
        bytes - other.bytes,
        frames - other.frames,
        gaps - other.gaps,
        lateFrames - other.lateFrames);
  }
}
