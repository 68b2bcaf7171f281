package org.lamina.rtsp.origin;

import java.util.stream.IntStream;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.rtp.RtpPacket;

/** Gives a fast session's packets the timestamps that they have at normal speed. */
final class Stretched implements OriginSession.Listener {
  private final OriginSession.Listener next;
  private final Sample model;
  private final double stretch;
  private final int[] last;
  private final long[] elapsed;

  Stretched(OriginSession.Listener next, Sample own, Sample model, double stretch) {
    this.next = next;
    this.model = model;
    this.stretch = stretch;
    last = IntStream.range(0, own.trackCount()).map(own::firstTimestamp).toArray();
    elapsed = new long[last.length];
  }

  @Override
  public void packet(int track, RtpPacket packet, boolean afterLoss) {
    elapsed[track] += (long) (packet.timestamp() - last[track]);
    last[track] = packet.timestamp();
    int timestamp = model.firstTimestamp(track) + (int) Math.round(stretch * elapsed[track]);
    next.packet(track, packet.stamped(timestamp), afterLoss);
  }

  @Override
  public void trackEnded() {
    next.trackEnded();
  }

  @Override
  public void lost(Refusal cause) {
    next.lost(cause);
  }
}
