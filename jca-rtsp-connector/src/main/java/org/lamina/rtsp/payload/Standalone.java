package org.lamina.rtsp.payload;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.lamina.rtsp.rtp.RtpPacket;
import org.lamina.rtsp.sdp.Track;

/**
 * Lets an open GOP's key frame be sent out of its place. It does not reset the decoder, which would
 * put it in order among the pictures before it by a count that has since wrapped.
 */
public final class Standalone {
  private static final int H265_CLEAN_ACCESS = 21;
  private static final int H265_BROKEN_LINK = 18;
  private static final int H265_AGGREGATE = 48;
  private static final int H265_FRAGMENT = 49;
  private static final int AGGREGATE = 24;
  private static final int FRAGMENT = 28;

  private Standalone() {}

  /**
   * The packets to send for those of one such picture.
   *
   * @param number differs from that of the picture before
   */
  public static List<RtpPacket> of(Track track, List<RtpPacket> picture, int number) {
    RtpPacket model = picture.get(0);
    if (track.encoding().equals("H265")) {
      return picture.stream().map(Standalone::brokenLink).toList();
    }
    if (!track.encoding().equals("H264")) {
      return picture;
    }
    return IdrSlices.of(track, units(picture), number & 0xffff)
        .filter(units -> !units.isEmpty())
        .map(units -> packets(model, units))
        .orElse(picture);
  }

  /** H.265 has a unit type for a spliced-in key frame, whose slices are otherwise the same. */
  private static RtpPacket brokenLink(RtpPacket packet) {
    ByteBuffer payload =
        ByteBuffer.allocate(packet.payload().limit()).put(packet.payload()).clear();
    int type = payload.limit() < 3 ? 0 : (payload.get(0) >> 1) & 0x3f;
    if (type == H265_AGGREGATE) {
      for (int at = 2;
          at + 2 < payload.limit();
          at += 2 + Short.toUnsignedInt(payload.getShort(at))) {
        retype(payload, at + 2, 1);
      }
    } else if (type == H265_FRAGMENT) {
      retype(payload, 2, 0);
    } else if (type != 0) {
      retype(payload, 0, 1);
    }
    return packet.withPayload(payload, packet.marker());
  }

  private static void retype(ByteBuffer payload, int index, int shift) {
    if (((payload.get(index) >> shift) & 0x3f) == H265_CLEAN_ACCESS) {
      payload.put(
          index, (byte) (payload.get(index) ^ ((H265_CLEAN_ACCESS ^ H265_BROKEN_LINK) << shift)));
    }
  }

  private static List<RtpPacket> packets(RtpPacket model, List<byte[]> units) {
    return IntStream.range(0, units.size())
        .mapToObj(i -> model.withPayload(ByteBuffer.wrap(units.get(i)), i == units.size() - 1))
        .flatMap(packet -> Fragments.of(new H264Inspector(), packet).stream())
        .toList();
  }

  private static List<byte[]> units(List<RtpPacket> packets) {
    List<byte[]> units = new ArrayList<>();
    ByteArrayOutputStream fragments = new ByteArrayOutputStream();
    for (RtpPacket packet : packets) {
      byte[] payload = new byte[packet.payload().limit()];
      packet.payload().get(payload);
      int type = payload.length < 2 ? 0 : payload[0] & 0x1f;
      if (type == AGGREGATE) {
        for (int at = 1; at + 2 < payload.length; ) {
          int end = at + 2 + Short.toUnsignedInt(packet.payload().getShort(at));
          units.add(Arrays.copyOfRange(payload, at + 2, Math.min(end, payload.length)));
          at = end;
        }
      } else if (type == FRAGMENT) {
        if ((payload[1] & 0x80) != 0) {
          fragments.reset();
          fragments.write((payload[0] & 0xe0) | (payload[1] & 0x1f));
        }
        fragments.write(payload, 2, payload.length - 2);
        if ((payload[1] & 0x40) != 0) {
          units.add(fragments.toByteArray());
        }
      } else if (type != 0) {
        units.add(payload);
      }
    }
    return units;
  }
}
