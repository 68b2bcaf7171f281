package org.lamina.rtsp.timeline;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.message.RtpInfo;
import org.lamina.rtsp.rtp.RtpPacket;

/**
 * What an origin's answer to PLAY says of the media that follows. It is checked, not believed.
 *
 * @param asked the position that was requested
 * @param stated the start of the answer's Range, if it has one
 * @param info the RTP-Info entry of each track that has one
 * @param epoch the clock time of position 0, if the request was by the clock
 */
public record Claim(
    MediaTime asked,
    @Nullable MediaTime stated,
    Map<Integer, RtpInfo> info,
    @Nullable Instant epoch) {
  private static final long ECHO_MICROS = 500;

  /** A title's first frame may be this far from 0. */
  private static final MediaTime LATE_START = MediaTime.ofMillis(1000);

  public Claim(MediaTime asked, @Nullable MediaTime stated, Map<Integer, RtpInfo> info) {
    this(asked, stated, info, null);
  }

  /** For another session's packets, which have been given this one's timestamps. */
  public Claim withoutSequences() {
    Map<Integer, RtpInfo> times = new HashMap<>(info);
    times.replaceAll((track, entry) -> new RtpInfo(entry.url(), null, entry.rtpTime()));
    return new Claim(asked, stated, times, epoch);
  }

  MediaTime start() {
    return stated == null ? asked : stated;
  }

  /** A recording's footage may begin long after its window does. */
  boolean isTitleStart() {
    return start().equals(MediaTime.ZERO)
        || (asked.equals(MediaTime.ZERO) && (epoch != null || start().isBefore(LATE_START)));
  }

  /** Whether the origin said where it starts, or had no choice. */
  boolean isStated() {
    return stated != null || (asked.equals(MediaTime.ZERO) && epoch == null);
  }

  /** Whether the origin may just have repeated the request, wherever it really starts. */
  boolean mayEcho() {
    return !asked.equals(MediaTime.ZERO) && isAsked(start().micros());
  }

  boolean isAsked(long micros) {
    return Math.abs(micros - asked.micros()) < ECHO_MICROS;
  }

  @Nullable Integer rtpTime(int track) {
    RtpInfo entry = info.get(track);
    return entry == null ? null : entry.rtpTime();
  }

  /** How far a track's first packet is past the announced one; 0 if none was announced. */
  public int skipped(int track, RtpPacket first) {
    RtpInfo entry = info.get(track);
    Integer announced = entry == null ? null : entry.sequence();
    return announced == null ? 0 : Math.max(0, (short) (first.sequence() - announced));
  }
}
