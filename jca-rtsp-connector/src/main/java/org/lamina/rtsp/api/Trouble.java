package org.lamina.rtsp.api;

/**
 * Why some of a title is not stored, lacks pictures or cannot be fetched, for an administrator.
 *
 * @param cause what happened, in plain words. It may quote an origin, and holds no token
 */
public record Trouble(Kind kind, String cause) {
  /** The troubles that call for different remedies. */
  public enum Kind {
    ORIGIN_FAILED("Run the origin's connection test. What is cached still plays."),
    ENDED_EARLY(
        "Play the title straight from its origin. If it ends early there too, the file or the"
            + " recording is incomplete."),
    PACKETS_LOST(
        "If the origin's transport is UDP, change it to TCP. Otherwise the packets are lost before"
            + " they leave the origin: check its own source."),
    PLACE_UNSURE(
        "Play the title from its start, or preload it. If it is still not stored, the origin"
            + " misreports its positions: update its firmware."),
    NO_END(
        "Nothing, if this is a live source. To cache a recording, add starttime and endtime to its"
            + " address."),
    STILL_RECORDING("Nothing. This part is stored when it is watched or preloaded later."),
    NO_KEY_FRAMES("Have the camera or the encoder send key frames more often."),
    NO_MEMORY("Give the node more memory, or preload the title when fewer viewers watch."),
    NO_DISK("Free disk space, or lower the cache's size.");

    private final String advice;

    Kind(String advice) {
      this.advice = advice;
    }

    /** What to do about it, in whole sentences. */
    public String advice() {
      return advice;
    }
  }
}
