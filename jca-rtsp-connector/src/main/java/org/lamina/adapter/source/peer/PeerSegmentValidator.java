package org.lamina.adapter.source.peer;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.lamina.media.block.Block;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.layering.Layering;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.segment.Segment;

/**
 * Checks that a segment is the one that was offered, and that the send path can trust its frames.
 */
final class PeerSegmentValidator {
  private PeerSegmentValidator() {}

  static void check(Segment segment, Block offered, int layer, Tracks tracks) throws IOException {
    Block block = segment.block();
    if (segment.layer() != layer
        || block.layers() != Layering.count(tracks)
        || block.layers() != offered.layers()
        || !block.start().matches(offered.start())
        || !block.end().matches(offered.end())
        || block.last() != offered.last()) {
      throw new IOException("it is not the segment that was offered");
    }
    List<Frame> frames = segment.entries().stream().map(Layering.Entry::frame).toList();
    if (!frames.stream().allMatch(frame -> frame.track() < tracks.count() && isRtp(frame))) {
      throw new IOException("it holds a frame that is no RTP of the title's tracks");
    }
    if (layer == 0
        && tracks.keyed()
        && block.start().hasFingerprint()
        && frames.stream()
            .noneMatch(frame -> tracks.isEntry(frame) && frame.landmark().matches(block.start()))) {
      throw new IOException("it lacks the key frame that its block starts with");
    }
  }

  private static boolean isRtp(Frame frame) {
    ByteBuffer data = frame.data();
    int end = frame.offset() + frame.length();
    int at = frame.offset();
    while (at + Frame.FRAMING <= end && data.get(at) == '$') {
      int length = Short.toUnsignedInt(data.getShort(at + 2));
      if (length > end - at - Frame.FRAMING) {
        return false;
      }
      byte[] packet = new byte[length];
      data.get(at + Frame.FRAMING, packet);
      if (RtpPacket.parse(packet).isEmpty()) {
        return false;
      }
      at += Frame.FRAMING + length;
    }
    return at == end && frame.length() > 0;
  }
}
