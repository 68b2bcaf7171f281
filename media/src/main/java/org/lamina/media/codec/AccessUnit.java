package org.lamina.media.codec;

import java.util.List;
import org.lamina.media.sdp.Track;

/**
 * One coded picture or audio frame, apart from any packet or container.
 *
 * @param track names the codec, and the clock that the times count in
 * @param ticks the presentation time; it does not wrap
 * @param decodeTicks the decode time, which rises in the order of decoding
 * @param randomAccess whether decoding can start here
 * @param parts the NAL units of H.264 and H.265, with no start code or length before them; the OBUs
 *     of AV1; the raw frame of VP9, MPEG-4 Part 2, AAC, MP3 or Opus; the RTP payloads of any other
 *     format. They are never changed
 */
public record AccessUnit(
    Track track, long ticks, long decodeTicks, boolean randomAccess, List<byte[]> parts) {

  /** The same with other content. */
  public AccessUnit with(List<byte[]> otherParts) {
    return new AccessUnit(track, ticks, decodeTicks, randomAccess, otherParts);
  }

  /**
   * What a decoder needs in order to start here, in the order in which it needs them: the parameter
   * sets of video, where the unit's own replace those of the SDP, AAC's AudioSpecificConfig, an MP3
   * frame's header, the content of Opus's {@code dOps} box, or a key frame's {@link
   * VideoParameters#record}. Empty for other formats.
   */
  public List<byte[]> configuration() {
    return PayloadFormat.of(track).configuration(track, parts);
  }
}
