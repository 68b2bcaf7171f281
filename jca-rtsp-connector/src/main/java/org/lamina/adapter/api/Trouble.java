package org.lamina.adapter.api;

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
    LEAPT(
        "Nothing: the stretch is fetched again. If this recurs, do not let other players use the origin directly."),
    SHARED_READER(
        "Preload the titles that several people watch at once, or have the origin give each session a reader of its own."),
    TRACK_LATE(
        "Play the title straight from its origin. If sound and pictures come seconds apart there too, write the file again with its tracks interleaved."),
    OTHER_TIME(
        "Use the address that the recorder gives for playback, not that of its live stream, and a time for which it has footage."),
    NO_END(
        "Nothing, if this is a live source. To cache a recording, add starttime and endtime to its"
            + " address."),
    STILL_RECORDING("Nothing. This part is stored when it is watched or preloaded later."),
    NO_KEY_FRAMES("Have the camera or the encoder send key frames more often."),
    NO_MEMORY("Give the node more memory, or preload the title when fewer viewers watch."),
    NO_DISK("Free disk space, or lower the cache's size."),
    NO_ROOM("Raise the cache's size on the Policies page, or pin the title."),
    NO_STORE("Nothing, unless it may be cached after all: then set the origin's lifetimeSeconds."),
    DAMAGED("Nothing: the part is fetched again. If this happens often, check the disk."),
    DAMAGED_FILE("Replace the file with a sound copy. Until then those pictures may look broken."),
    CHANGED("Nothing, if it was replaced or deleted on purpose. The old footage is not served."),
    UNCHECKED("Run the origin's connection test. Meanwhile viewers may get an outdated copy."),
    NOT_DESCRIBED("Run the origin's connection test with this path."),
    UNPLAYABLE("Copy the file to the library again, or convert it to an MP4 with H.264 or H.265.");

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
