package org.lamina.adapter.source.rtsp;

import java.util.stream.IntStream;
import org.lamina.adapter.source.rtsp.client.MediaSession;
import org.lamina.media.Refusal;
import org.lamina.media.rtp.RtpPacket;

/** Gives a fast session's packets the timestamps that they have at normal speed. */
final class NormalSpeedStamps implements MediaSession.Listener {
  private final MediaSession.Listener next;
  private final FirstPackets model;
  private final double stretch;
  private final int[] last;
  private final long[] elapsed;

  NormalSpeedStamps(
      MediaSession.Listener next, FirstPackets own, FirstPackets model, double stretch) {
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
