package org.lamina.media.movie;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.lamina.media.codec.NalUnits;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.sdp.Track;

/**
 * The formats of video, from the configurations that containers have for them. One that is cut
 * short throws {@link BufferUnderflowException}.
 */
public final class VideoFormats {
  /** For messages. */
  public static final String NAMES = "H.264, H.265, MPEG-4 Part 2, VP9 or AV1";

  public static final TrackFormat VP9 = format("VP9", "", VideoLayouts::whole, List.of());
  public static final TrackFormat AV1 = format("AV1", "", VideoLayouts::obus, List.of());

  private static final int H264_SEQUENCE = 7;
  private static final int H264_PICTURE = 8;
  private static final int H265_SEQUENCE = 33;
  private static final NavigableMap<Integer, String> H265_SETS =
      new TreeMap<>(Map.of(32, "sprop-vps", H265_SEQUENCE, "sprop-sps", 34, "sprop-pps"));

  private VideoFormats() {}

  /** From an AVCDecoderConfigurationRecord (ISO 14496-15), whose later fields are often wrong. */
  public static TrackFormat h264(ByteBuffer record) {
    byte[] fields = bytes(record, 6);
    List<byte[]> sets = units(record, fields[5] & 0x1f);
    sets.addAll(units(record, record.hasRemaining() ? record.get() & 0xff : 0));
    return h264(fields, sets, (fields[4] & 3) + 1);
  }

  /** From the NAL units of a key frame; empty if they lack the parameter sets. */
  public static Optional<TrackFormat> h264InBand(List<byte[]> units) {
    List<byte[]> sets =
        units.stream()
            .filter(unit -> (unit[0] & 0x1f) == H264_SEQUENCE || (unit[0] & 0x1f) == H264_PICTURE)
            .toList();
    return sets.stream()
        .filter(set -> (set[0] & 0x1f) == H264_SEQUENCE && set.length > 4)
        .findFirst()
        .map(sequence -> h264(sequence, sets, 4));
  }

  /**
   * The second to the fourth byte state the profile and level, in a record as in a sequence set.
   */
  private static TrackFormat h264(byte[] start, List<byte[]> sets, int lengthBytes) {
    return format(
        "H264",
        "packetization-mode=1;profile-level-id="
            + HexFormat.of().formatHex(start, 1, 4)
            + listed("sprop-parameter-sets", sets),
        VideoLayouts.nalUnits(lengthBytes),
        sets);
  }

  /** From an HEVCDecoderConfigurationRecord. */
  public static TrackFormat h265(ByteBuffer record) {
    byte[] fields = bytes(record, 23);
    StringBuilder parameters = new StringBuilder("profile-id=" + (fields[1] & 0x1f));
    List<byte[]> all = new ArrayList<>();
    for (int array = 0; array < (fields[22] & 0xff) && record.remaining() >= 3; array++) {
      String name = H265_SETS.get(record.get() & 0x3f);
      List<byte[]> sets = units(record, Short.toUnsignedInt(record.getShort()));
      if (name != null) {
        parameters.append(listed(name, sets));
        all.addAll(sets);
      }
    }
    return format("H265", parameters.toString(), VideoLayouts.nalUnits((fields[21] & 3) + 1), all);
  }

  /** From the NAL units of a key frame; empty if they lack the parameter sets. */
  public static Optional<TrackFormat> h265InBand(List<byte[]> units) {
    Map<Integer, List<byte[]>> byType =
        units.stream().collect(Collectors.groupingBy(unit -> (unit[0] >> 1) & 0x3f));
    String sets =
        H265_SETS.entrySet().stream()
            .map(kind -> listed(kind.getValue(), byType.getOrDefault(kind.getKey(), List.of())))
            .collect(Collectors.joining());
    return byType.getOrDefault(H265_SEQUENCE, List.of()).stream()
        .filter(sequence -> sequence.length > 4)
        .findFirst()
        .map(
            sequence ->
                format(
                    "H265",
                    "profile-id=" + (sequence[3] & 0x1f) + sets,
                    VideoLayouts.nalUnits(4),
                    List.of()));
  }

  /**
   * From a key frame in the byte stream of Annex B, for a track whose samples are all so; empty if
   * it lacks the parameter sets.
   */
  public static Optional<TrackFormat> byteStream(boolean h265, byte[] frame) {
    var track = new Track("video", h265 ? "H265" : "H264", 90_000, Map.of(), "", "");
    List<byte[]> units = NalUnits.ofByteStream(track, frame);
    SampleLayout layout =
        (size, range) -> {
          List<byte[]> parts = NalUnits.ofByteStream(track, range.read(0, size));
          if (parts.isEmpty()) {
            throw UnplayableFile.damagedFrame();
          }
          return parts.stream().map(SampleLayout.Part::of).toList();
        };
    return (h265 ? h265InBand(units) : h264InBand(units)).map(format -> format.stored(layout));
  }

  /** With no configuration, a video has it in band. */
  public static TrackFormat mpeg4(byte[] config) {
    return format(
        "MP4V-ES",
        "profile-level-id=1"
            + (config.length == 0 ? "" : ";config=" + HexFormat.of().formatHex(config)),
        VideoLayouts::whole,
        config.length == 0 ? List.of() : List.of(config));
  }

  /** Refuses a file for the format of its video. */
  public static UnplayableFile unknown(String name) {
    return new UnplayableFile("its video (" + name + ") is not " + NAMES);
  }

  private static TrackFormat format(
      String encoding, String parameters, SampleLayout layout, List<byte[]> sets) {
    return new TrackFormat(
        TrackFormat.Kind.VIDEO, encoding + "/90000", parameters, layout, sets, null);
  }

  private static String listed(String name, List<byte[]> sets) {
    return sets.isEmpty()
        ? ""
        : sets.stream()
            .map(Base64.getEncoder()::encodeToString)
            .collect(Collectors.joining(",", ";" + name + "=", ""));
  }

  /** NAL units that stand behind their lengths. */
  private static List<byte[]> units(ByteBuffer record, int count) {
    List<byte[]> units = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      byte[] unit = bytes(record, Short.toUnsignedInt(record.getShort()));
      if (unit.length > 0) {
        units.add(unit);
      }
    }
    return units;
  }

  private static byte[] bytes(ByteBuffer record, int count) {
    byte[] bytes = new byte[count];
    record.get(bytes);
    return bytes;
  }
}
