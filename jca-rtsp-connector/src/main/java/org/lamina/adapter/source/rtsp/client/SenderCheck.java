package org.lamina.adapter.source.rtsp.client;

import io.netty.buffer.ByteBuf;
import java.util.function.Consumer;
import org.lamina.adapter.udp.UdpPair;
import org.lamina.media.Refusal;
import org.lamina.media.rtp.RtpPacket;

/**
 * Keeps another session's footage out of a track that comes over UDP. An origin goes on sending to
 * a session that was not torn down, as after a crash, and that session's port may be this track's
 * now. Media from the port that the origin has named is the track's own. Other media is taken only
 * while none of that has come, since a NAT changes ports.
 */
final class SenderCheck implements UdpPair.Receiver {
  private static final int NONE = -1;
  private static final int SEVERAL = -2;

  private final UdpPair.Receiver track;
  private final Consumer<Refusal> spoilt;
  private int named = NONE;

  /** The port whose media has been passed on, or {@link #NONE} or {@link #SEVERAL}. */
  private int taken = NONE;

  private boolean failed;

  /**
   * @param spoilt is told if media that has been passed on proves to be another session's
   */
  SenderCheck(UdpPair.Receiver track, Consumer<Refusal> spoilt) {
    this.track = track;
    this.spoilt = spoilt;
  }

  /** The origin has said from which port it sends RTP. */
  void expect(int port) {
    named = port;
  }

  @Override
  public void datagram(int port, boolean rtcp, ByteBuf content) {
    boolean bare = content.readableBytes() <= RtpPacket.HEADER;
    if (!failed && (rtcp || bare || takes(port))) {
      datagram(rtcp, content);
    }
  }

  @Override
  public void datagram(boolean rtcp, ByteBuf content) {
    track.datagram(rtcp, content);
  }

  private boolean takes(int port) {
    if (taken == NONE || taken == port) {
      taken = port;
      return true;
    }
    if (port == named) {
      failed = true;
      spoilt.accept(
          Refusal.sourceFailed("the origin sends another session's packets to the same UDP port"));
      return false;
    }
    taken = taken == named ? named : SEVERAL;
    return taken == SEVERAL;
  }
}
