package org.lamina.media.fmp4;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.lamina.media.codec.AacRates;
import org.lamina.media.codec.PayloadFormat;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/** AAC in the mode AAC-hbr (RFC 3640), or in LATM whose configuration is in the SDP (RFC 6416). */
final class AacSound implements SoundFormat {
  private static final int LOW_COMPLEXITY = 2;

  /** These name a second sampling rate, and the object type that they extend. */
  private static final Set<Integer> HIGH_EFFICIENCY = Set.of(5, 29);

  /** In a StreamMuxConfig of version 0, the bits before its first AudioSpecificConfig. */
  private static final int MUX_BITS = 15;

  private static final int MAX_CONFIG_BYTES = 64;

  private final Track track;
  private final boolean latm;
  private final PayloadFormat payloads;
  private final int objectType;
  private final int rate;
  private final int channels;
  private final int frameLength;
  private final byte[] config;

  private AacSound(Track track, byte[] stated) {
    this.track = track;
    latm = track.encoding().equals("MP4A-LATM");
    payloads = PayloadFormat.of(track);
    var in = new Bits(stated, latm ? MUX_BITS : 0);
    objectType = in.read(5);
    rate = rate(in);
    channels = in.read(4);
    if (HIGH_EFFICIENCY.contains(objectType)) {
      rate(in);
      in.read(5);
    }
    frameLength = in.read(1) == 0 ? 1024 : 960;
    in.read(in.read(1) == 0 ? 1 : 15);
    config = latm ? in.passedSince(MUX_BITS) : stated;
  }

  static Optional<SoundFormat> read(Track track) {
    String hex = track.parameters().getOrDefault("config", "");
    if (!hex.matches("(?:\\p{XDigit}{2}){2," + MAX_CONFIG_BYTES + "}")) {
      return Optional.empty();
    }
    byte[] stated = HexFormat.of().parseHex(hex);
    var sound = new AacSound(track, stated);
    boolean readable =
        sound.latm
            ? stated[0] >= 0
                && (stated[1] & 0xfe) == 0
                && sound.channels > 0
                && !"1".equals(track.parameters().get("cpresent"))
            : sound.payloads.ticksOf(new byte[0]) > 0;
    boolean usual =
        sound.objectType == LOW_COMPLEXITY || HIGH_EFFICIENCY.contains(sound.objectType);
    return readable && usual && sound.rate > 0 ? Optional.of(sound) : Optional.empty();
  }

  /** Opens the box of a sound's sample entry. */
  static BoxWriter entry(String type, int channels, int rate) {
    var out = new BoxWriter().open(type).zeros(6).u16(1).zeros(8).u16(channels).u16(16).u32(0);
    return out.u16(rate > 0xffff ? 0 : rate).u16(0);
  }

  /** The descriptors are those of ISO 14496-1 section 7.2.6, each with a length of one byte. */
  @Override
  public InitTrack described() {
    BoxWriter out =
        entry("mp4a", channels == 0 ? 2 : channels == 7 ? 8 : channels, rate).open("esds", 0, 0);
    out.u8(3).u8(23 + config.length).u16(0).u8(0);
    out.u8(4).u8(15 + config.length).u8(0x40).u8(0x15).zeros(11);
    out.u8(5).u8(config.length).bytes(config).u8(6).u8(1).u8(2);
    return new InitTrack(track, "mp4a.40." + objectType, 0, 0, out.close().close().toArray());
  }

  @Override
  public List<byte[]> samples(List<RtpPacket> packets) {
    List<byte[]> parts = payloads.parts(packets);
    return latm ? behindLengths(parts) : parts;
  }

  @Override
  public int ticks(byte[] sample) {
    return (int) Math.max(1, (long) frameLength * track.clockRate() / rate);
  }

  @Override
  public Optional<byte[]> silence() {
    return channels == 1 || channels == 2
        ? Optional.of(
            HexFormat.of().parseHex(channels == 1 ? "00c800802380" : "210049900219002380"))
        : Optional.empty();
  }

  /** In LATM a frame's length is the sum of the bytes before it, up to one that is not 255. */
  private static List<byte[]> behindLengths(List<byte[]> payloads) {
    var joined = new ByteArrayOutputStream();
    payloads.forEach(joined::writeBytes);
    ByteBuffer in = ByteBuffer.wrap(joined.toByteArray());
    List<byte[]> frames = new ArrayList<>();
    while (in.hasRemaining()) {
      int length = 0;
      for (int next = 0xff; next == 0xff && in.hasRemaining(); length += next) {
        next = in.get() & 0xff;
      }
      if (length == 0 || length > in.remaining()) {
        break;
      }
      frames.add(new byte[length]);
      in.get(frames.get(frames.size() - 1));
    }
    return frames;
  }

  private static int rate(Bits in) {
    int index = in.read(4);
    return index == 15
        ? in.read(24)
        : index < AacRates.BY_INDEX.size() ? AacRates.BY_INDEX.get(index) : 0;
  }

  /** Reads zeros past its end, since some senders cut the configuration short. */
  private static final class Bits {
    private static final int LENGTH = 8 * MAX_CONFIG_BYTES;

    private final BigInteger all;
    private int at;

    Bits(byte[] bytes, int from) {
      all = new BigInteger(1, Arrays.copyOf(bytes, MAX_CONFIG_BYTES));
      at = from;
    }

    int read(int count) {
      at += count;
      return all.shiftRight(LENGTH - at).intValue() & ((1 << count) - 1);
    }

    /** Filled up to whole bytes with zeros. */
    byte[] passedSince(int from) {
      int end = at;
      byte[] bytes = new byte[(end - from + 7) / 8];
      at = from;
      for (int i = 0; i < bytes.length; i++) {
        int count = Math.min(8, end - at);
        bytes[i] = (byte) (read(count) << (8 - count));
      }
      return bytes;
    }
  }
}
