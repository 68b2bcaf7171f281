package org.lamina.media.codec;

import java.nio.ByteBuffer;
import java.util.List;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/**
 * Lets an open GOP's key frame be sent out of its place. It does not reset the decoder, which would
 * put it in order among the pictures before it by a count that has since wrapped.
 */
public final class KeyFrameRewriter {
  private static final int H265_CLEAN_ACCESS = 21;
  private static final int H265_BROKEN_LINK = 18;
  private static final int H265_AGGREGATE = 48;
  private static final int H265_FRAGMENT = 49;

  private KeyFrameRewriter() {}

  /**
   * The packets to send for those of one such picture.
   *
   * @param number differs from that of the picture before
   */
  public static List<RtpPacket> of(Track track, List<RtpPacket> picture, int number) {
    RtpPacket model = picture.get(0);
    if (track.encoding().equals("H265")) {
      return picture.stream().map(KeyFrameRewriter::brokenLink).toList();
    }
    if (!track.encoding().equals("H264")) {
      return picture;
    }
    NalUnits format = new NalUnits(new H264Inspector());
    return IdrSlices.of(track, format.all(picture), number & 0xffff)
        .filter(units -> !units.isEmpty())
        .map(units -> format.packets(model, units, true))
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
}
