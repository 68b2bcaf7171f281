package org.lamina.media.mp4;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** How a track's samples go into RTP payloads. */
sealed interface RtpPacketizer {
  /** Leaves room for RTP, UDP and IPv6 headers and a tunnel in an Ethernet frame. */
  int MAX_PAYLOAD = 1388;

  List<ByteBuffer> payloads(ByteBuffer sample) throws UnplayableFile;

  private static List<ByteBuffer> split(ByteBuffer bytes, int from, int most) {
    List<ByteBuffer> parts = new ArrayList<>();
    for (int at = from; at < bytes.limit(); at += most) {
      parts.add(bytes.slice(at, Math.min(most, bytes.limit() - at)));
    }
    return parts;
  }

  /** MPEG-4 Part 2, cut anywhere (RFC 6416). */
  record Pieces() implements RtpPacketizer {
    @Override
    public List<ByteBuffer> payloads(ByteBuffer sample) throws UnplayableFile {
      if (sample.limit() >= Integer.BYTES && sample.getInt(0) == 0) {
        throw UnplayableFile.halfCopied();
      }
      return split(sample, 0, MAX_PAYLOAD);
    }
  }

  /** One AAC frame behind its size (RFC 3640, AAC-hbr). */
  record Aac() implements RtpPacketizer {
    private static final int MAX_BYTES = (1 << 13) - 1;

    @Override
    public List<ByteBuffer> payloads(ByteBuffer sample) throws UnplayableFile {
      if (sample.limit() > MAX_BYTES) {
        throw UnplayableFile.damaged();
      }
      return List.of(
          ByteBuffer.allocate(4 + sample.limit())
              .putShort((short) 16)
              .putShort((short) (sample.limit() << 3))
              .put(sample)
              .flip());
    }
  }

  /**
   * NAL units, singly or in fragments (RFC 6184, 7798).
   *
   * @param lengthBytes the size of the length before each unit in a sample
   */
  record Units(boolean h265, int lengthBytes) implements RtpPacketizer {
    private static final int H264_FRAGMENT = 28;
    private static final int H265_FRAGMENT = 49;

    /** A file that was given its length before its bytes reads as zeros, and so as empty units. */
    @Override
    public List<ByteBuffer> payloads(ByteBuffer sample) throws UnplayableFile {
      List<ByteBuffer> payloads = new ArrayList<>();
      for (int at = 0; at + lengthBytes <= sample.limit(); ) {
        long length = 0;
        for (int i = 0; i < lengthBytes; i++) {
          length = length << 8 | (sample.get(at++) & 0xff);
        }
        if (length == 0 || length > sample.limit() - at) {
          throw length == 0
              ? UnplayableFile.halfCopied()
              : new UnplayableFile("a frame is damaged");
        }
        ByteBuffer unit = sample.slice(at, (int) length);
        payloads.addAll(length <= MAX_PAYLOAD ? List.of(unit) : fragments(unit));
        at += (int) length;
      }
      return payloads;
    }

    private List<ByteBuffer> fragments(ByteBuffer unit) {
      int header = h265 ? 2 : 1;
      int first = unit.get(0);
      List<ByteBuffer> parts = split(unit, header, MAX_PAYLOAD - header - 1);
      List<ByteBuffer> fragments = new ArrayList<>();
      for (int i = 0; i < parts.size(); i++) {
        ByteBuffer fragment = ByteBuffer.allocate(header + 1 + parts.get(i).limit());
        int ends = (i == 0 ? 0x80 : 0) | (i == parts.size() - 1 ? 0x40 : 0);
        if (h265) {
          fragment
              .put((byte) ((first & 0x81) | H265_FRAGMENT << 1))
              .put(unit.get(1))
              .put((byte) (ends | ((first >> 1) & 0x3f)));
        } else {
          fragment.put((byte) ((first & 0xe0) | H264_FRAGMENT)).put((byte) (ends | (first & 0x1f)));
        }
        fragments.add(fragment.put(parts.get(i)).flip());
      }
      return fragments;
    }
  }
}
