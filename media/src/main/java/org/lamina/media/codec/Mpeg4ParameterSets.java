package org.lamina.media.codec;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/**
 * The configuration of MPEG-4 Part 2 as one set: the headers up to and with the video object
 * layer's, which open a payload (RFC 6416 section 5.2).
 */
record Mpeg4ParameterSets(Track track) implements ParameterSetFormat {
  private static final int FIRST_LAYER = 0x20;
  private static final int LAST_LAYER = 0x2f;
  private static final int GROUP = 0xb3;
  private static final int PLANE = 0xb6;

  @Override
  public Map<Integer, byte[]> described() {
    try {
      return configuration(HexFormat.of().parseHex(track.parameters().getOrDefault("config", "")));
    } catch (IllegalArgumentException unreadable) {
      return Map.of();
    }
  }

  @Override
  public Map<Integer, byte[]> carried(List<RtpPacket> frame) {
    ByteArrayOutputStream opening = new ByteArrayOutputStream();
    for (int i = 0; i < frame.size() && opening.size() < ParameterSets.MAX_BYTES; i++) {
      opening.writeBytes(NalUnits.bytes(frame.get(i).payload(), 0));
    }
    return configuration(opening.toByteArray());
  }

  /** In one packet where that fits, since some players look for the picture's type in the first. */
  @Override
  public List<RtpPacket> with(List<byte[]> sets, List<RtpPacket> frame) {
    byte[] set = sets.get(0);
    RtpPacket first = frame.get(0);
    List<RtpPacket> packets = new ArrayList<>(frame);
    if (first.array().length + set.length <= NalFragmenter.MAX_PACKET) {
      ByteBuffer both = ByteBuffer.allocate(set.length + first.payload().limit());
      packets.set(0, first.withPayload(both.put(set).put(first.payload()).flip(), first.marker()));
    } else {
      packets.add(0, first.withPayload(ByteBuffer.wrap(set), false));
    }
    return packets;
  }

  @Override
  public List<RtpPacket> spare(List<RtpPacket> frame) {
    return carried(frame).values().stream()
        .map(set -> frame.get(0).withPayload(ByteBuffer.wrap(set), false))
        .toList();
  }

  static Map<Integer, byte[]> configuration(byte[] bytes) {
    int first = NalUnits.startCode(bytes, 0);
    int at = first;
    boolean layer = false;
    for (; at + 3 < bytes.length; at = NalUnits.startCode(bytes, at + 4)) {
      int code = bytes[at + 3] & 0xff;
      if (code == GROUP || code == PLANE) {
        break;
      }
      layer |= code >= FIRST_LAYER && code <= LAST_LAYER;
    }
    return layer && at - first <= ParameterSets.MAX_BYTES
        ? Map.of(0, Arrays.copyOfRange(bytes, first, at))
        : Map.of();
  }
}
