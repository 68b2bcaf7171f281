package org.lamina.rtsp.playout;

import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.media.Frame;
import org.lamina.rtsp.media.Tracks;
import org.lamina.rtsp.message.ClockRange;
import org.lamina.rtsp.rtp.ReplayStamp;
import org.lamina.rtsp.rtp.RtpPacket;

/** Gives the frames of one PLAY the stamps that an ONVIF player reads their times from. */
public final class Stamping {
  private final Tracks tracks;
  private final Instant epoch;
  private final int cseq;
  private final BitSet continuous = new BitSet();

  public Stamping(Tracks tracks, Instant epoch, int cseq) {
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
