package org.lamina.media.fmp4;

import java.util.List;
import java.util.Optional;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/** A kind of sound that browsers decode from MP4. */
public sealed interface SoundFormat permits AacSound, OpusSound {
  /** Empty for any other sound, and if the track's description is unreadable. */
  static Optional<SoundFormat> of(Track track) {
    return switch (track.isAudio() ? track.encoding() : "") {
      case "MPEG4-GENERIC", "MP4A-LATM" -> AacSound.read(track);
      case "OPUS" -> Optional.of(new OpusSound(track));
      case "MULTIOPUS" -> track.isOfAFile() ? Optional.of(new OpusSound(track)) : Optional.empty();
      default -> Optional.empty();
    };
  }

  InitTrack described();

  /** The samples in the packets of one timestamp. */
  List<byte[]> samples(List<RtpPacket> packets);

  /** How long a sample lasts, in the track's clock. */
  int ticks(byte[] sample);

  /** A sample that decodes to silence, if one is known. */
  Optional<byte[]> silence();
}
