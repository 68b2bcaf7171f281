package org.lamina.adapter.delivery.rtsp.transport;

import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.rtp.ReplayStamp;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.time.ClockRange;
import org.lamina.media.time.MediaTime;

/** Gives the frames of one PLAY the stamps that an ONVIF player reads their times from. */
public final class ReplayStamper {
  private final Tracks tracks;
  private final Instant epoch;
  private final int cseq;
  private final BitSet continuous = new BitSet();

  public ReplayStamper(Tracks tracks, Instant epoch, int cseq) {
    this.tracks = tracks;
    this.epoch = epoch;
    this.cseq = cseq;
  }

  Frame stamp(Frame frame) {
    int flags =
        (!tracks.isPicture(frame) || frame.role().startsGop() ? ReplayStamp.CLEAN : 0)
            | (continuous.get(frame.track()) ? 0 : ReplayStamp.DISCONTINUOUS);
    continuous.set(frame.track());
    Instant time = ClockRange.instantOf(epoch, new MediaTime(frame.time()));
    List<RtpPacket> packets = new ArrayList<>(frame.packets());
    packets.set(0, new ReplayStamp(time, flags, cseq).addTo(packets.get(0)));
    return frame.in(packets);
  }

  void interrupt() {
    continuous.clear();
  }
}
