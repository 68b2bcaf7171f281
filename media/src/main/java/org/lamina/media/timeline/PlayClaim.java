package org.lamina.media.timeline;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.lamina.media.rtp.RtpInfo;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;
import org.lamina.media.time.MediaTime;

/**
 * What an origin's answer to PLAY says of the media that follows. It is checked, not believed.
 *
 * @param asked the position that was requested
 * @param stated the start of the answer's Range, if it has one
 * @param info the RTP-Info entry of each track that has one
 * @param epoch the clock time of position 0, if the request was by the clock
 */
public record PlayClaim(
    MediaTime asked,
    @Nullable MediaTime stated,
    Map<Integer, RtpInfo> info,
    @Nullable Instant epoch,
    Confirmation confirmation,
    Basis basis) {
  private static final long SECOND = 1_000_000;
  private static final long ECHO_MICROS = 500;
  private static final RtpInfo UNANNOUNCED = new RtpInfo("", null, null);

  /** A title's first frame may be this far from 0. */
  private static final MediaTime LATE_START = MediaTime.ofMillis(1000);

  /** How far ahead of the other tracks a track's first frame may be. */
  private static final long MAX_AHEAD = 5 * SECOND;

  /** Whether the answer shows that the footage is a recording's, and not a live source's. */
  public enum Confirmation {
    /** The answer shows a recording, or nobody has asked for the past. */
    SHOWN,
    /** The answer only repeats the request, or says nothing. */
    UNSHOWN,
    /** The answer says "now", so the footage is never stored. */
    NOW,
    /** The origin has not read the Range, so only the URL can have named the footage. */
    BY_URL,
    /**
     * The answer is what a live source would give, and no test could make the footage the one asked
     * for.
     */
    LIVE
  }

  /** Where the timestamps of the start come from. */
  public enum Basis {
    /** RTP-Info. */
    ANNOUNCED,
    /** RTP-Info for the lead track, and sender reports for the others. */
    TIED,
    /** Each track's first packet. */
    GUESSED,
    /** The lead track's first packet, and sender reports for the others. */
    GUESSED_AND_TIED;

    boolean isGuessed() {
      return this == GUESSED || this == GUESSED_AND_TIED;
    }

    boolean isTied() {
      return this == TIED || this == GUESSED_AND_TIED;
    }
  }

  /** For a title that is played by normal play time. */
  public PlayClaim(MediaTime asked, @Nullable MediaTime stated, Map<Integer, RtpInfo> info) {
    this(asked, stated, info, null, Confirmation.SHOWN, Basis.ANNOUNCED);
  }

  /** For another session's packets, which have been given this one's timestamps. */
  public PlayClaim withoutSequences() {
    Map<Integer, RtpInfo> times = new HashMap<>(info);
    times.replaceAll((track, entry) -> new RtpInfo(entry.url(), null, entry.rtpTime()));
    return new PlayClaim(asked, stated, times, epoch, confirmation, basis);
  }

  /** With other timestamps for the start, by track. A track that has none keeps its own. */
  public PlayClaim startingAt(Map<Integer, Integer> rtpTimes, Basis newBasis) {
    Map<Integer, RtpInfo> all = new HashMap<>(info);
    rtpTimes.forEach(
        (track, rtpTime) -> all.put(track, new RtpInfo("", entry(track).sequence(), rtpTime)));
    return new PlayClaim(asked, stated, all, epoch, confirmation, newBasis);
  }

  /** As if the title had one track only. */
  public PlayClaim ofTrack(int track) {
    RtpInfo entry = info.get(track);
    return new PlayClaim(
        asked, stated, entry == null ? Map.of() : Map.of(0, entry), epoch, confirmation, basis);
  }

  public MediaTime start() {
    return stated == null ? asked : stated;
  }

  /** A recording's footage may begin long after its window does. */
  public boolean isTitleStart() {
    return start().equals(MediaTime.ZERO)
        || (asked.equals(MediaTime.ZERO) && (epoch != null || start().isBefore(LATE_START)));
  }

  /** Whether the origin said where it starts, or had no choice. */
  boolean isStated() {
    return stated != null || asked.equals(MediaTime.ZERO);
  }

  /** Whether the origin may just have repeated the request, wherever it really starts. */
  boolean mayEcho() {
    return !asked.equals(MediaTime.ZERO) && isAsked(start().micros());
  }

  /** Whether the answer names a position of the origin's own. */
  public boolean isTrusted() {
    return isStated() && !mayEcho() && !basis.isGuessed();
  }

  boolean isAsked(long micros) {
    return Math.abs(micros - asked.micros()) < ECHO_MICROS;
  }

  RtpInfo entry(int track) {
    return info.getOrDefault(track, UNANNOUNCED);
  }

  public @Nullable Integer rtpTime(int track) {
    return entry(track).rtpTime();
  }

  /** How far a track's first packet is past the announced one; 0 if none was announced. */
  public int skipped(int track, RtpPacket first) {
    Integer announced = entry(track).sequence();
    return announced == null ? 0 : Math.max(0, (short) (first.sequence() - announced));
  }

  /**
   * Whether the session's very first packet is about where it was announced. Some origins write 0
   * for every rtptime, so that must fit closely.
   */
  public boolean announces(int index, Track track, RtpPacket first) {
    OptionalLong ticks = firstTicks(index, track, first.timestamp(), start().micros());
    return ticks.isPresent()
        && (info.values().stream().anyMatch(entry -> !Objects.equals(entry.rtpTime(), 0))
            || Math.abs(track.micros(ticks.getAsLong()) - start().micros()) <= SECOND / 4);
  }

  /**
   * The time of a track's first frame, unless it is not announced or is far from the start. On a
   * session's first PLAY, GStreamer's server lets a track's rtptime stand for the title's start and
   * not for the Range's. The frame tells: it is at the Range's start either way.
   *
   * @param present how far the session has come on any track, in microseconds
   */
  OptionalLong firstTicks(int index, Track track, int timestamp, long present) {
    Integer rtpTime = rtpTime(index);
    if (rtpTime == null) {
      return OptionalLong.empty();
    }
    long start = track.ticks(start().micros());
    int since = timestamp - rtpTime;
    int ifFromZero = since - (int) start;
    boolean fromZero =
        basis == Basis.ANNOUNCED
            && Math.abs((long) ifFromZero)
                < Math.min(track.clockRate() / 4, Math.abs((long) since));
    long ticks = start + (fromZero ? ifFromZero : since);
    long micros = track.micros(ticks);
    return micros >= start().micros() - TitleBounds.LONGEST_GOP && micros <= present + MAX_AHEAD
        ? OptionalLong.of(ticks)
        : OptionalLong.empty();
  }

  /** Whether a packet that comes before a track's first is of the position before the PLAY. */
  public boolean isStale(int index, Track track, RtpPacket packet) {
    return new TrackFilter(track, entry(index)).pass(packet) == null;
  }

  /**
   * The timestamp that stands for the start, by the reading of RTP-Info that fits a track's first.
   */
  public int startStamp(int index, Track track, int first) {
    long start = track.ticks(start().micros());
    return first - (int) (firstTicks(index, track, first, start().micros()).orElse(start) - start);
  }

  /** Whether both readings of {@link #firstTicks} fit a frame that is not the origin's first. */
  boolean mayCountFromZero(int index, Track track, int timestamp) {
    Integer rtpTime = rtpTime(index);
    return rtpTime != null
        && start().micros() > 0
        && track.micros(timestamp - rtpTime) > start().micros() - SECOND / 4;
  }
}
