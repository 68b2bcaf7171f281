package org.lamina.media.fmp4;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.lamina.media.codec.AccessUnit;
import org.lamina.media.codec.SequenceSet;
import org.lamina.media.codec.VideoParameters;
import org.lamina.media.sdp.Track;

/** The sample entries of video, and their codecs' names (ISO 14496-15). */
public final class VideoEntries {
  private static final int DPI_72 = 0x480000;
  private static final int H264_SEQUENCE_SET = 7;
  private static final int H264_PICTURE_SET = 8;
  private static final List<Integer> H265_SETS = List.of(32, 33, 34);

  private VideoEntries() {}

  /** Whether browsers have a decoder for a track's format. */
  public static boolean supports(Track track) {
    return track.isVideo()
        && (hasNalUnits(track) || List.of("VP9", "AV1").contains(track.encoding()));
  }

  static boolean hasNalUnits(Track track) {
    return List.of("H264", "H265").contains(track.encoding());
  }

  /** By a key frame's configuration; empty if that is incomplete or unreadable. */
  public static Optional<InitTrack> of(AccessUnit key) {
    Track track = key.track();
    List<byte[]> sets = key.configuration();
    if (!hasNalUnits(track)) {
      return sets.isEmpty() ? Optional.empty() : Optional.of(vp9OrAv1(key, sets.get(0)));
    }
    boolean h265 = track.encoding().equals("H265");
    return SequenceSet.find(h265, sets)
        .map(sequence -> h265 ? h265(track, sequence, sets) : h264(track, sequence, sets));
  }

  private static InitTrack vp9OrAv1(AccessUnit key, byte[] configuration) {
    VideoParameters stream = VideoParameters.of(key);
    boolean vp9 = key.track().encoding().equals("VP9");
    BoxWriter out = entry(vp9 ? "vp09" : "av01", stream.width(), stream.height());
    (vp9 ? out.open("vpcC", 1, 0) : out.open("av1C")).bytes(configuration).close();
    return new InitTrack(
        key.track(), stream.codecs(), stream.width(), stream.height(), out.close().toArray());
  }

  private static InitTrack h264(Track track, SequenceSet sequence, List<byte[]> sets) {
    BoxWriter out = entry("avc1", sequence.width(), sequence.height()).open("avcC").u8(1);
    sequence.profile().forEach(out::u8);
    List<byte[]> sequenceSets =
        sets.stream().filter(set -> (set[0] & 0x1f) == H264_SEQUENCE_SET).limit(31).toList();
    List<byte[]> pictureSets =
        sets.stream().filter(set -> (set[0] & 0x1f) == H264_PICTURE_SET).limit(255).toList();
    units(out.u8(0xff).u8(0xe0 | sequenceSets.size()), sequenceSets);
    units(out.u8(pictureSets.size()), pictureSets);
    out.close().open("pasp").u32(sequence.pixelWidth()).u32(sequence.pixelHeight()).close();
    String codecs = String.format(Locale.ROOT, "avc1.%02x%02x%02x", sequence.profile().toArray());
    return new InitTrack(track, codecs, sequence.width(), sequence.height(), out.close().toArray());
  }

  private static InitTrack h265(Track track, SequenceSet sequence, List<byte[]> sets) {
    BoxWriter out = entry("hvc1", sequence.width(), sequence.height()).open("hvcC").u8(1);
    sequence.profile().forEach(out::u8);
    out.u16(0xf000).u8(0xfc).u8(0xfc | sequence.chromaFormat());
    out.u8(0xf8 | (sequence.lumaBits() - 8)).u8(0xf8 | (sequence.chromaBits() - 8));
    // The frame rate and the number of sub-layers are unstated, and a length has four bytes.
    out.u16(0).u8(3).u8(H265_SETS.size());
    for (int type : H265_SETS) {
      List<byte[]> ofType = sets.stream().filter(set -> ((set[0] >> 1) & 0x3f) == type).toList();
      units(out.u8(type).u16(ofType.size()), ofType);
    }
    return new InitTrack(
        track,
        h265Codecs(sequence.profile()),
        sequence.width(),
        sequence.height(),
        out.close().close().toArray());
  }

  /** ISO 14496-15 annex E.3. */
  private static String h265Codecs(List<Integer> profile) {
    int first = profile.get(0);
    int compatible = profile.subList(1, 5).stream().reduce(0, (high, low) -> high << 8 | low);
    var name =
        new StringBuilder("hvc1." + List.of("", "A", "B", "C").get(first >> 6) + (first & 0x1f));
    name.append('.').append(Integer.toHexString(Integer.reverse(compatible)));
    name.append((first & 0x20) == 0 ? ".L" : ".H").append(profile.get(11));
    profile.subList(5, 11).forEach(flags -> name.append('.').append(Integer.toHexString(flags)));
    return name.toString().replaceFirst("(\\.0)+$", "");
  }

  private static BoxWriter entry(String type, int width, int height) {
    var out = new BoxWriter().open(type).zeros(6).u16(1).zeros(16).u16(width).u16(height);
    return out.u32(DPI_72).u32(DPI_72).u32(0).u16(1).zeros(32).u16(24).u16(-1);
  }

  private static void units(BoxWriter out, List<byte[]> units) {
    units.forEach(unit -> out.u16(unit.length).bytes(unit));
  }
}
