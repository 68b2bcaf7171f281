package org.lamina.media.fmp4;

import java.util.List;
import java.util.Optional;
import org.lamina.media.codec.PayloadFormat;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/** Opus, one packet in a payload (RFC 7587). Any such stream decodes as stereo. */
record OpusSound(Track track) implements SoundFormat {
  private static final int RATE = 48_000;

  @Override
  public Mp4Track described() {
    BoxWriter out = AacSound.entry("Opus", 2, RATE);
    out.open("dOps").u8(0).u8(2).u16(0).u32(RATE).u16(0).u8(0).close();
    return new Mp4Track(track, "opus", 0, 0, out.close().toArray());
  }

  @Override
  public List<byte[]> samples(List<RtpPacket> packets) {
    return PayloadFormat.of(track).parts(packets).stream()
        .filter(packet -> packet.length > 0)
        .toList();
  }

  /** By its first bytes (RFC 6716 section 3.1). */
  @Override
  public int ticks(byte[] packet) {
    int config = (packet[0] & 0xff) >> 3;
    int frame =
        config >= 16
            ? 120 << (config & 3)
            : config >= 12 ? 480 << (config & 1) : (config & 3) == 3 ? 2880 : 480 << (config & 3);
    int code = packet[0] & 3;
    return frame
        * (code == 0 ? 1 : code < 3 || packet.length < 2 ? 2 : Math.max(1, packet[1] & 0x3f));
  }

  @Override
  public Optional<byte[]> silence() {
    return Optional.of(new byte[] {(byte) 0xf8, (byte) 0xff, (byte) 0xfe});
  }
}
