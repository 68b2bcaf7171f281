package org.lamina.media.fmp4;

import java.util.List;
import java.util.Optional;
import org.lamina.media.codec.OpusPackets;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/** Opus, with the channels of its file, or else as stereo. */
record OpusSound(Track track) implements SoundFormat {
  private static final int RATE = 48_000;

  @Override
  public InitTrack described() {
    BoxWriter out =
        AacSound.entry("Opus", header()[1] & 0xff, RATE).open("dOps").bytes(header()).close();
    return new InitTrack(track, "opus", 0, 0, out.close().toArray());
  }

  @Override
  public List<byte[]> samples(List<RtpPacket> packets) {
    return new OpusPackets().parts(packets);
  }

  @Override
  public int ticks(byte[] packet) {
    return Math.max(1, OpusPackets.ticks(packet));
  }

  @Override
  public Optional<byte[]> silence() {
    return header()[1] > 2
        ? Optional.empty()
        : Optional.of(new byte[] {(byte) 0xf8, (byte) 0xff, (byte) 0xfe});
  }

  /** The content of a {@code dOps} box, whose second byte is the number of channels. */
  private byte[] header() {
    return new OpusPackets().configuration(track, List.of()).get(0);
  }
}
