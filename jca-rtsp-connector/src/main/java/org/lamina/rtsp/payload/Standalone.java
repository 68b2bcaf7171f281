package org.lamina.rtsp.payload;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lamina.rtsp.rtp.RtpPacket;
import org.lamina.rtsp.sdp.Track;

/**
 * Lets an open GOP's key frame be sent out of its place. It does not reset the decoder, which would
 * put it in order among the pictures before it by a count that has since wrapped.
 */
public final class Standalone {
  private static final byte[] H265_END_OF_SEQUENCE = {36 << 1, 1, 0};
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
      RtpPacket end = model.withPayload(ByteBuffer.wrap(H265_END_OF_SEQUENCE), false);
      return Stream.concat(Stream.of(end), picture.stream()).toList();
    }
    if (!track.encoding().equals("H264")) {
      return picture;
    }
    return IdrSlices.of(track, units(picture), number & 0xffff)
        .filter(units -> !units.isEmpty())
        .map(units -> packets(model, units))
        .orElse(picture);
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
