package org.lamina.media.movie;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.lamina.media.codec.AacRates;
import org.lamina.media.codec.AdtsHeader;
import org.lamina.media.codec.MpegAudioHeader;
import org.lamina.media.codec.OpusPackets;
import org.lamina.media.codec.PayloadFormat;
import org.lamina.media.file.FileWindow;
import org.lamina.media.file.UnplayableFile;

/** The formats of sound. Each is empty if its configuration is damaged, or RTP cannot carry it. */
public final class SoundFormats {
  /** For messages. */
  public static final String NAMES = "AAC, MP3, MP2, Opus, G.711 or PCM of up to 24 bits";

  /** RTP gives an AAC frame's size 13 bits. No frame of the other formats is as long. */
  private static final int MAX_FRAME = (1 << 13) - 1;

  /** 120 ms of eight channels at the highest rate. */
  private static final int MAX_OPUS_PACKET = 62_000;

  public static final TrackFormat MPEG_AUDIO = framed("MPA/90000", "", MAX_FRAME);

  private static final int MAX_CHANNELS = 16;
  private static final int MIN_RATE = 1000;
  private static final int MAX_RATE = 384_000;
  private static final int PACKETS_A_SECOND = 50;
  private static final int OPUS_FIELDS = 11;

  private SoundFormats() {}

  /** The object type has 5 bits or 11, the rate 4 or 28, and the channels 4. */
  public static Optional<TrackFormat> aac(byte[] config) {
    long bits =
        ByteBuffer.allocate(Long.BYTES).put(config, 0, Math.min(8, config.length)).getLong(0);
    bits <<= bits >>> 59 == 31 ? 11 : 5;
    int index = (int) (bits >>> 60);
    long rate =
        index == 15
            ? (bits << 4) >>> 40
            : index < AacRates.BY_INDEX.size() ? AacRates.BY_INDEX.get(index) : 0;
    long channels = (bits << (index == 15 ? 28 : 4)) >>> 60;
    return rate == 0
        ? Optional.empty()
        : Optional.of(
            framed(
                "MPEG4-GENERIC/" + rate + "/" + Math.max(1, channels),
                "streamtype=5;profile-level-id=1;mode=AAC-hbr;sizelength=13;indexlength=3;indexdeltalength=3;config="
                    + HexFormat.of().formatHex(config),
                MAX_FRAME));
  }

  /** From the fields of the shortest AudioSpecificConfig. */
  public static Optional<TrackFormat> aac(int objectType, int rateIndex, int channels) {
    int bits = objectType << 11 | rateIndex << 7 | Math.min(7, channels & 0xff) << 3;
    return rateIndex < 0 ? Optional.empty() : aac(new byte[] {(byte) (bits >> 8), (byte) bits});
  }

  /** From {@link AdtsHeader#configuration}; empty if only the frames tell the channels. */
  public static Optional<TrackFormat> adts(int bits) {
    return (bits & 7) == 0 ? Optional.empty() : aac((bits >> 8) + 1, (bits >> 4) & 15, bits & 7);
  }

  /** The configuration that players assume where a file has none. */
  public static Optional<TrackFormat> lowComplexityAac(int rate, int channels) {
    return aac(2, AacRates.BY_INDEX.indexOf(rate), channels);
  }

  /**
   * From the fields that {@code dOps} and OpusHead share (RFC 7845 section 5.1), in the buffer's
   * byte order. RFC 7587 carries only one stream, so several get the name that browsers use.
   */
  public static Optional<TrackFormat> opus(ByteBuffer header) {
    if (header.limit() < OPUS_FIELDS) {
      return Optional.empty();
    }
    int channels = header.get(1) & 0xff;
    int table = header.get(10) == 0 ? 0 : 2 + channels;
    if (channels == 0 || channels > (table == 0 ? 2 : 8) || header.limit() < OPUS_FIELDS + table) {
      return Optional.empty();
    }
    ByteBuffer box = ByteBuffer.allocate(OPUS_FIELDS + table).put((byte) 0).put((byte) channels);
    box.putShort(header.getShort(2))
        .putInt(header.getInt(4))
        .putShort(header.getShort(8))
        .put(header.slice(10, 1 + table));
    String stated = OpusPackets.HEADER + "=" + HexFormat.of().formatHex(box.array());
    return Optional.of(
        table > 0 && (header.get(OPUS_FIELDS) > 1 || channels > 2)
            ? framed("multiopus/48000/" + channels, stated, MAX_OPUS_PACKET)
            : framed(
                "opus/48000/2", "sprop-stereo=" + (channels - 1) + ";" + stated, MAX_OPUS_PACKET));
  }

  /** From an OpusHead with its name. */
  public static Optional<TrackFormat> opusHead(ByteBuffer head) {
    return FileWindow.has(head, 0, "OpusHead")
        ? opus(head.slice(8, head.limit() - 8).order(ByteOrder.LITTLE_ENDIAN))
        : Optional.empty();
  }

  /** In the µ-law, or else the A-law. */
  public static Optional<TrackFormat> g711(boolean muLaw, int rate, int channels) {
    return unframed(
        muLaw ? "PCMU" : "PCMA", rate, channels, 1, 1, whole(PayloadFormat.MAX_PAYLOAD));
  }

  /**
   * Integers of 16 or 24 bits with a sign, which RTP has big-endian (RFC 3551, RFC 3190), or of 8
   * bits without. Players have no L8, so those are sent as the upper half of 16.
   */
  public static Optional<TrackFormat> pcm(int bits, boolean bigEndian, int rate, int channels) {
    if (bits != 8 && bits != 16 && bits != 24) {
      return Optional.empty();
    }
    int stored = bits / 8;
    int sent = Math.max(2, stored);
    SampleLayout layout =
        (size, sample) -> {
          int length = size / stored * sent;
          return List.of(
              new SampleLayout.Part(
                  (at, count) ->
                      Arrays.copyOfRange(
                          bigEndian(sample.read(0, size), stored, bigEndian), at, at + count),
                  0,
                  length));
        };
    return unframed("L" + 8 * sent, rate, channels, stored, sent, layout);
  }

  /** From a WAVEFORMATEX, as WAV files and Matroska have it. */
  public static Optional<TrackFormat> wave(ByteBuffer format) {
    ByteBuffer fields = format.duplicate().order(ByteOrder.LITTLE_ENDIAN);
    if (fields.limit() < 16) {
      return Optional.empty();
    }
    boolean extensible = fields.getShort(0) == (short) 0xfffe && fields.limit() >= 26;
    int tag = fields.getShort(extensible ? 24 : 0);
    int channels = fields.getShort(2);
    int rate = fields.getInt(4);
    return switch (tag) {
      case 1 -> pcm(fields.getShort(14), false, rate, channels);
      case 6, 7 -> g711(tag == 7, rate, channels);
      default -> Optional.empty();
    };
  }

  /**
   * How long a frame lasts in microseconds, going by its first four bytes; 0 if they do not tell.
   */
  public static double frameMicros(TrackFormat format, byte[] head) {
    return switch (format.encoding()) {
      case "MPEG4-GENERIC" -> 1024e6 / Integer.parseInt(format.rtpmap().split("/", 0)[1]);
      case "MPA" -> MpegAudioHeader.at(head, 0).map(MpegAudioHeader::micros).orElse(0.0);
      case "OPUS", "MULTIOPUS" -> OpusPackets.ticks(head) * 1e6 / 48_000;
      default -> 0;
    };
  }

  private static byte[] bigEndian(byte[] samples, int bytes, boolean already) {
    if (bytes == 1) {
      byte[] wide = new byte[2 * samples.length];
      for (int i = 0; i < samples.length; i++) {
        wide[2 * i] = (byte) (samples[i] ^ 0x80);
      }
      return wide;
    }
    for (int at = 0; !already && at + bytes <= samples.length; at += bytes) {
      byte low = samples[at];
      samples[at] = samples[at + bytes - 1];
      samples[at + bytes - 1] = low;
    }
    return samples;
  }

  private static Optional<TrackFormat> unframed(
      String encoding, int rate, int channels, int stored, int sent, SampleLayout layout) {
    if (rate < MIN_RATE || rate > MAX_RATE || channels < 1 || channels > MAX_CHANNELS) {
      return Optional.empty();
    }
    int perPacket =
        Math.min(rate / PACKETS_A_SECOND, PayloadFormat.MAX_PAYLOAD / (sent * channels));
    var pcm = new TrackFormat.Pcm(rate, stored * channels, perPacket);
    return Optional.of(
        new TrackFormat(
            TrackFormat.Kind.AUDIO,
            encoding + "/" + rate + "/" + channels,
            "",
            layout,
            List.of(),
            pcm));
  }

  private static TrackFormat framed(String rtpmap, String parameters, int most) {
    return new TrackFormat(
        TrackFormat.Kind.AUDIO, rtpmap, parameters, whole(most), List.of(), null);
  }

  private static SampleLayout whole(int most) {
    return (size, sample) -> {
      if (size > most) {
        throw UnplayableFile.damaged();
      }
      return List.of(new SampleLayout.Part(sample, 0, size));
    };
  }
}
