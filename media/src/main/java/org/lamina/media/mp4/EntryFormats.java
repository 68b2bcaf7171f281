package org.lamina.media.mp4;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.SampleLayout;
import org.lamina.media.movie.TrackFormat;

/** Reads a track's format from a sample description. */
final class EntryFormats {
  /** These have the configuration of their format in the clear, and their samples encrypted. */
  private static final Set<String> ENCRYPTED = Set.of("encv", "enca", "drmi", "drms", "aavd");

  private static final int MPEG4_VISUAL = 0x20;
  private static final int MPEG4_AUDIO = 0x40;
  private static final Set<Integer> AAC = Set.of(MPEG4_AUDIO, 0x66, 0x67, 0x68);

  /** By their index in an AudioSpecificConfig (ISO 14496-3, 1.6.3.4). */
  private static final List<Integer> AAC_RATES =
      List.of(
          96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350);

  private static final Map<Integer, String> H265_SETS =
      Map.of(32, "sprop-vps", 33, "sprop-sps", 34, "sprop-pps");

  private EntryFormats() {}

  /** Empty if it is none that the library plays. */
  static Optional<TrackFormat> of(SampleEntry entry) throws UnplayableFile {
    if (ENCRYPTED.contains(entry.format())) {
      return Optional.empty();
    }
    try {
      Optional<TrackFormat> video =
          entry
              .find("avcC")
              .map(EntryFormats::h264)
              .or(() -> entry.find("hvcC").map(EntryFormats::h265));
      return video.isPresent() ? video : mpeg4(entry);
    } catch (BufferUnderflowException cutShort) {
      throw new UnplayableFile("the description of a track (" + entry.format() + ") is damaged");
    }
  }

  /** From an AVCDecoderConfigurationRecord (ISO 14496-15), whose later fields are often wrong. */
  private static TrackFormat h264(ByteBuffer record) {
    byte[] fields = bytes(record, 6);
    List<String> sets = units(record, fields[5] & 0x1f);
    sets.addAll(units(record, record.hasRemaining() ? record.get() & 0xff : 0));
    return new TrackFormat(
        "H264/90000",
        "packetization-mode=1;profile-level-id="
            + HexFormat.of().formatHex(fields, 1, 4)
            + (sets.isEmpty() ? "" : ";sprop-parameter-sets=" + String.join(",", sets)),
        new SampleLayout(true, (fields[4] & 3) + 1));
  }

  private static TrackFormat h265(ByteBuffer record) {
    byte[] fields = bytes(record, 23);
    StringBuilder parameters = new StringBuilder("profile-id=" + (fields[1] & 0x1f));
    for (int array = 0; array < (fields[22] & 0xff) && record.remaining() >= 3; array++) {
      String name = H265_SETS.get(record.get() & 0x3f);
      List<String> sets = units(record, Short.toUnsignedInt(record.getShort()));
      if (name != null && !sets.isEmpty()) {
        parameters.append(';').append(name).append('=').append(String.join(",", sets));
      }
    }
    return new TrackFormat(
        "H265/90000", parameters.toString(), new SampleLayout(true, (fields[21] & 3) + 1));
  }

  /** NAL units that stand behind their lengths, in Base64. */
  private static List<String> units(ByteBuffer record, int count) {
    List<String> units = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      byte[] unit = bytes(record, Short.toUnsignedInt(record.getShort()));
      if (unit.length > 0) {
        units.add(Base64.getEncoder().encodeToString(unit));
      }
    }
    return units;
  }

  /** With no descriptor, the entry's format decides, and a video has its configuration in band. */
  private static Optional<TrackFormat> mpeg4(SampleEntry entry) throws UnplayableFile {
    DecoderConfig decoder =
        entry
            .find("esds")
            .flatMap(DecoderConfig::read)
            .orElse(new DecoderConfig(0, ByteBuffer.allocate(0)));
    int type = decoder.objectType();
    byte[] config = bytes(decoder.specific(), decoder.specific().remaining());
    if (AAC.contains(type) || (type == 0 && entry.format().equals("mp4a"))) {
      return Optional.of(aac(config.length >= 2 ? config : lowComplexity(entry)));
    }
    if (type != MPEG4_VISUAL && !(type == 0 && entry.format().equals("mp4v"))) {
      return Optional.empty();
    }
    String parameters = config.length == 0 ? "" : ";config=" + HexFormat.of().formatHex(config);
    return Optional.of(
        new TrackFormat(
            "MP4V-ES/90000", "profile-level-id=1" + parameters, SampleLayout.MPEG4_VIDEO));
  }

  /** The object type has 5 bits or 11, the rate 4 or 28, and the channels 4. */
  private static TrackFormat aac(byte[] config) throws UnplayableFile {
    long bits =
        ByteBuffer.allocate(Long.BYTES).put(config, 0, Math.min(8, config.length)).getLong(0);
    bits <<= bits >>> 59 == 31 ? 11 : 5;
    int index = (int) (bits >>> 60);
    if (index != 15 && index >= AAC_RATES.size()) {
      throw new UnplayableFile("its AAC names no sampling rate");
    }
    long rate = index == 15 ? (bits << 4) >>> 40 : AAC_RATES.get(index);
    long channels = (bits << (index == 15 ? 28 : 4)) >>> 60;
    return new TrackFormat(
        "MPEG4-GENERIC/" + rate + "/" + Math.max(1, channels),
        "streamtype=5;profile-level-id=1;mode=AAC-hbr;sizelength=13;indexlength=3;indexdeltalength=3;config="
            + HexFormat.of().formatHex(config),
        SampleLayout.AAC);
  }

  /** The configuration that players assume where a file has none. */
  private static byte[] lowComplexity(SampleEntry entry) throws UnplayableFile {
    int index = AAC_RATES.indexOf(entry.sampleRate());
    if (index < 0) {
      throw new UnplayableFile("its AAC names no sampling rate");
    }
    int bits = 2 << 11 | index << 7 | Math.min(7, entry.channels() & 0xff) << 3;
    return new byte[] {(byte) (bits >> 8), (byte) bits};
  }

  private static byte[] bytes(ByteBuffer record, int count) {
    byte[] bytes = new byte[count];
    record.get(bytes);
    return bytes;
  }
}
