package org.lamina.media.codec;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/**
 * The payload format of H.264 and H.265: NAL units singly, aggregated or in fragments. Some devices
 * send several units as one, with the start codes of Annex B between them, which RFC 6184 and RFC
 * 7798 do not allow.
 */
public final class NalUnits implements PayloadFormat {
  static final int START = 0x80;
  static final int END = 0x40;

  private final NalInspector format;
  private final int headerLength;

  NalUnits(NalInspector format) {
    this.format = format;
    headerLength = format.headerLength();
  }

  /**
   * The packets of a frame, with each unit that stands before a slice in packets of its own. What
   * follows a slice stays joined to it, so a picture has one fingerprint with and without parameter
   * sets before it, and slices need no search.
   */
  public static List<RtpPacket> separated(FrameInspector format, List<RtpPacket> packets) {
    return format instanceof NalInspector nal ? new NalUnits(nal).separated(packets) : packets;
  }

  /** The units in the byte stream of Annex B, of a track in H.264 or H.265. */
  public static List<byte[]> ofByteStream(Track track, byte[] stream) {
    int first = startCode(stream, 0) + 3;
    return first >= stream.length || !(PayloadFormat.of(track) instanceof NalUnits units)
        ? List.of()
        : units.split(Arrays.copyOfRange(stream, first, stream.length), unit -> false);
  }

  /** Whether a packet is a fragment that is not its unit's first. */
  public static boolean continuesUnit(FrameInspector format, RtpPacket packet) {
    return format instanceof NalInspector nal && isFragmentWithout(START, nal, packet);
  }

  /** Whether a packet is a fragment that is not its unit's last. */
  public static boolean leavesUnitOpen(FrameInspector format, RtpPacket packet) {
    return format instanceof NalInspector nal && isFragmentWithout(END, nal, packet);
  }

  private static boolean isFragmentWithout(int flag, NalInspector nal, RtpPacket packet) {
    ByteBuffer payload = packet.payload();
    return payload.limit() > nal.headerLength()
        && nal.isFragment(payload.get(0))
        && (payload.get(nal.headerLength()) & flag) == 0;
  }

  @Override
  public List<ByteBuffer> payloads(byte[] unit) {
    return NalFragmenter.payloads(format, unit, MAX_PAYLOAD, fragmentBytes());
  }

  @Override
  public int storedLength(int unitLength) {
    int body = unitLength - headerLength;
    int fragments = (body + fragmentBytes() - 1) / fragmentBytes();
    return unitLength <= MAX_PAYLOAD
        ? PACKET_OVERHEAD + unitLength
        : body + fragments * (PACKET_OVERHEAD + headerLength + 1);
  }

  /** How much of a unit's body a fragment carries. */
  private int fragmentBytes() {
    return MAX_PAYLOAD - headerLength - 1;
  }

  @Override
  public List<byte[]> configuration(Track track, List<byte[]> units) {
    var sets = new NalParameterSets(track, format);
    SortedMap<Integer, byte[]> inForce = new TreeMap<>(sets.described());
    inForce.putAll(sets.byKey(units));
    return List.copyOf(inForce.values());
  }

  @Override
  public int headLength() {
    return headerLength + 2;
  }

  /** Only of a slice, and not if a start code may follow in place of its body. */
  @Override
  public boolean isHeadEnough(byte[] head) {
    ByteBuffer bytes = ByteBuffer.wrap(head);
    return head.length == headLength()
        && isSlice(head[0])
        && bytes.getShort(0) != 0
        && bytes.getShort(headerLength) != 0;
  }

  @Override
  public List<byte[]> parts(List<RtpPacket> packets) {
    return groups(packets).stream()
        .flatMap(group -> carriedBy(group).stream())
        .flatMap(unit -> split(unit, part -> false).stream())
        .toList();
  }

  /** The units that are no slices, from packets that have been {@link #separated}. */
  List<byte[]> besideSlices(List<RtpPacket> packets) {
    List<byte[]> units = new ArrayList<>();
    for (List<RtpPacket> group : groups(packets)) {
      if (!isPlainSlice(group.get(0))) {
        carriedBy(group).stream().filter(unit -> !isSlice(unit[0])).forEach(units::add);
      }
    }
    return units;
  }

  /** Packets for units, with another's header. Only the last can have the marker. */
  List<RtpPacket> packets(RtpPacket model, List<byte[]> units, boolean marker) {
    return model.withPayloads(
        units.stream().flatMap(unit -> payloads(unit).stream()).toList(), marker);
  }

  /** What one packet, or one run of fragments, carries as units; none is empty. */
  List<byte[]> carriedBy(List<RtpPacket> group) {
    ByteBuffer payload = group.get(0).payload();
    if (payload.limit() < headerLength) {
      return List.of();
    }
    if (format.isFragment(payload.get(0))) {
      return payload.limit() > headerLength && !continuesUnit(format, group.get(0))
          ? List.of(joined(group))
          : List.of();
    }
    return format.isAggregate(payload.get(0)) ? aggregated(payload) : List.of(bytes(payload, 0));
  }

  /**
   * The units between start codes, without the zeros that may follow each.
   *
   * @param last says by a unit's first byte that it takes all the rest
   */
  List<byte[]> split(byte[] bytes, Predicate<Byte> last) {
    List<byte[]> units = new ArrayList<>();
    for (int from = 0, to; from < bytes.length; from = to + 3) {
      boolean empty = opensWithStartCode(ByteBuffer.wrap(bytes), from, from + headerLength);
      to = !empty && last.test(bytes[from]) ? bytes.length : startCode(bytes, from);
      int end = to;
      while (end > from && bytes[end - 1] == 0 && to < bytes.length) {
        end--;
      }
      // The end of a sequence has no body.
      boolean bodiless = empty && end - from == headerLength && !isSlice(bytes[from]);
      if (bodiless || (!empty && end - from >= headerLength && isUnit(bytes[from]))) {
        units.add(Arrays.copyOfRange(bytes, from, end));
      }
    }
    return units;
  }

  private List<RtpPacket> separated(List<RtpPacket> packets) {
    List<RtpPacket> result = new ArrayList<>(packets.size());
    for (List<RtpPacket> group : groups(packets)) {
      List<byte[]> carried = isPlainSlice(group.get(0)) ? List.of() : carriedBy(group);
      List<byte[]> units =
          carried.stream().flatMap(unit -> split(unit, this::isSlice).stream()).toList();
      result.addAll(
          units.isEmpty() || length(units) == length(carried)
              ? group
              : packets(group.get(0), units, group.get(group.size() - 1).marker()));
    }
    return result;
  }

  /** Each packet alone, but a unit's fragments together. A missing end bit does no harm. */
  private List<List<RtpPacket>> groups(List<RtpPacket> packets) {
    List<List<RtpPacket>> groups = new ArrayList<>();
    for (int from = 0, to; from < packets.size(); from = to) {
      to = from + 1;
      while (to < packets.size()
          && continuesUnit(format, packets.get(to))
          && leavesUnitOpen(format, packets.get(to - 1))) {
        to++;
      }
      groups.add(packets.subList(from, to));
    }
    return groups;
  }

  /**
   * Whether a packet is a slice, or a fragment of one, and no start code comes in place of its
   * body.
   */
  private boolean isPlainSlice(RtpPacket packet) {
    ByteBuffer payload = packet.payload();
    if (payload.limit() <= headerLength) {
      return false;
    }
    return format.isFragment(payload.get(0))
        ? format.isSlice(format.fragmentedType(payload))
            && !opensWithStartCode(payload, headerLength + 1, headerLength + 1)
            && !(headerLength > 1 && payload.get(1) == 0)
        : isSlice(payload.get(0)) && !opensWithStartCode(payload, 0, headerLength);
  }

  private byte[] joined(List<RtpPacket> fragments) {
    ByteBuffer first = fragments.get(0).payload();
    ByteArrayOutputStream unit = new ByteArrayOutputStream();
    unit.writeBytes(format.header(first, format.fragmentedType(first)));
    fragments.forEach(fragment -> unit.writeBytes(bytes(fragment.payload(), headerLength + 1)));
    return unit.toByteArray();
  }

  private List<byte[]> aggregated(ByteBuffer payload) {
    List<byte[]> units = new ArrayList<>();
    for (int at = headerLength; at + 2 < payload.limit(); ) {
      int length = Math.min(Short.toUnsignedInt(payload.getShort(at)), payload.limit() - at - 2);
      if (length > 0) {
        units.add(bytes(payload.slice(at + 2, length), 0));
      }
      at += 2 + length;
    }
    return units;
  }

  private boolean isSlice(byte first) {
    return format.isSlice(format.type(first));
  }

  private boolean isUnit(byte first) {
    return !format.isAggregate(first) && !format.isFragment(first);
  }

  /** Whether a start code begins at a unit's header or at its body. */
  private static boolean opensWithStartCode(ByteBuffer bytes, int header, int body) {
    return isStartCode(bytes, header) || isStartCode(bytes, body);
  }

  private static boolean isStartCode(ByteBuffer bytes, int from) {
    int at = from;
    while (at < bytes.limit() && bytes.get(at) == 0) {
      at++;
    }
    return at - from >= 2 && at < bytes.limit() && bytes.get(at) == 1;
  }

  /** The index of the next 00 00 01, or the length if there is none. */
  static int startCode(byte[] bytes, int from) {
    for (int at = from; at + 2 < bytes.length; at++) {
      if (bytes[at + 2] == 1 && bytes[at + 1] == 0 && bytes[at] == 0) {
        return at;
      }
    }
    return bytes.length;
  }

  static byte[] bytes(ByteBuffer buffer, int from) {
    byte[] copy = new byte[buffer.limit() - from];
    buffer.get(from, copy);
    return copy;
  }

  private static int length(List<byte[]> units) {
    return units.stream().mapToInt(unit -> unit.length).sum();
  }
}
