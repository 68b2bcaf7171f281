package org.lamina.media.codec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/** The parameter sets of H.264 (section 7.3.2) and H.265 (section 7.3.2). */
final class NalParameterSets implements ParameterSetFormat {
  private static final int H264_PICTURE_SET = 8;
  private static final int H265_VIDEO_SET = 32;
  private static final int H265_SEQUENCE_SET = 33;
  private static final int H265_PICTURE_SET = 34;
  private static final int H264_DELIMITER = 9;
  private static final int H265_DELIMITER = 35;

  private final Track track;
  private final NalInspector format;
  private final NalUnits units;
  private final boolean h265;

  NalParameterSets(Track track, NalInspector format) {
    this.track = track;
    this.format = format;
    units = new NalUnits(format);
    h265 = format instanceof H265Inspector;
  }

  @Override
  public Map<Integer, byte[]> described() {
    List<byte[]> sets = new ArrayList<>();
    for (String name :
        h265 ? List.of("sprop-vps", "sprop-sps", "sprop-pps") : List.of("sprop-parameter-sets")) {
      for (String text : track.parameters().getOrDefault(name, "").split(",", 0)) {
        sets.addAll(units.split(decoded(text), first -> false));
      }
    }
    return byKey(sets);
  }

  @Override
  public Map<Integer, byte[]> carried(List<RtpPacket> frame) {
    return byKey(units.besideSlices(frame));
  }

  /** An access unit delimiter has to stay the first unit. */
  @Override
  public List<RtpPacket> with(List<byte[]> sets, List<RtpPacket> frame) {
    RtpPacket first = frame.get(0);
    List<byte[]> opening = new ArrayList<>(units.carriedBy(List.of(first)));
    boolean delimited =
        !opening.isEmpty()
            && isDelimiter(opening.get(0))
            && !NalUnits.leavesUnitOpen(format, first);
    List<RtpPacket> packets = new ArrayList<>();
    if (delimited) {
      opening.addAll(1, sets);
      packets.addAll(units.packets(first, opening, first.marker()));
    } else {
      packets.addAll(units.packets(first, sets, false));
    }
    packets.addAll(frame.subList(delimited ? 1 : 0, frame.size()));
    return packets;
  }

  /** The set that opens the frame once more, or else a delimiter that allows any slice type. */
  @Override
  public List<RtpPacket> spare(List<RtpPacket> frame) {
    RtpPacket first = frame.get(0);
    List<byte[]> opening = units.carriedBy(List.of(first));
    if (opening.isEmpty()
        || (opening.size() == 1 && isDelimiter(opening.get(0)))
        || (described().isEmpty() && carried(frame).isEmpty())) {
      return List.of();
    }
    byte[] delimiter =
        h265 ? new byte[] {H265_DELIMITER << 1, 1, 0x50} : new byte[] {H264_DELIMITER, (byte) 0xf0};
    boolean set = key(opening.get(0)).isPresent() && !NalUnits.leavesUnitOpen(format, first);
    return units.packets(first, List.of(set ? opening.get(0) : delimiter), false);
  }

  private boolean isDelimiter(byte[] unit) {
    return format.type(unit[0]) == (h265 ? H265_DELIMITER : H264_DELIMITER);
  }

  /** The parameter sets among some NAL units. */
  Map<Integer, byte[]> byKey(List<byte[]> candidates) {
    Map<Integer, byte[]> sets = new HashMap<>();
    for (byte[] unit : candidates) {
      key(unit).ifPresent(key -> sets.put(key, withoutPadding(unit)));
    }
    return sets;
  }

  /** The unit's type and the set's number; empty if it is no readable set. */
  private OptionalInt key(byte[] unit) {
    int type = format.type(unit[0]);
    if (h265
        ? type < H265_VIDEO_SET || type > H265_PICTURE_SET
        : type != H264Sequence.TYPE && type != H264_PICTURE_SET) {
      return OptionalInt.empty();
    }
    try {
      BitReader in = new BitReader(unit);
      in.skip(8 * format.headerLength());
      if (type == H264Sequence.TYPE) {
        in.skip(24);
      } else if (type == H265_SEQUENCE_SET) {
        PictureOrder.skipH265Profile(in);
      }
      return OptionalInt.of(
          type << 8 | ((type == H265_VIDEO_SET ? in.read(4) : in.number()) & 0xff));
    } catch (IndexOutOfBoundsException cutShort) {
      return OptionalInt.empty();
    }
  }

  private static byte[] withoutPadding(byte[] set) {
    int end = set.length;
    while (set[end - 1] == 0) {
      end--;
    }
    return Arrays.copyOf(set, end);
  }

  private static byte[] decoded(String base64) {
    try {
      return Base64.getMimeDecoder().decode(base64);
    } catch (IllegalArgumentException unreadable) {
      return new byte[0];
    }
  }
}
