package org.lamina.adapter.delivery.rtsp.pacing;

import io.netty.buffer.ByteBuf;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.delivery.rtsp.congestion.DecayingRatio;
import org.lamina.adapter.delivery.rtsp.congestion.Rates;
import org.lamina.adapter.delivery.rtsp.congestion.TitleRate;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;

/**
 * The way from a viewing to its viewer: it measures the path, sets the rate, and takes packets no
 * faster. It lives on the viewing's loop. Times are {@link System#nanoTime} in seconds.
 */
public abstract sealed class Route permits TcpRoute, UdpRoute {
  /** A playing viewing, as its route sees it. */
  interface Player {
    /** The media time that is due now, in microseconds. */
    long clock();

    void sendReport();
  }

  final PacketOutlet outlet;
  final RateLimits allowance;
  final DecayingRatio sending = new DecayingRatio(2);
  TitleRate demand = TitleRate.UNKNOWN;

  /** The rate of the tracks that are never thinned; 0 if unknown. */
  double unthinnable;

  private long unmetered;
  private double meteredAt = now();

  Route(PacketOutlet outlet, RateLimits allowance) {
    this.outlet = outlet;
    this.allowance = allowance;
  }

  /**
   * The route through an outlet.
   *
   * @param idleTrip the round trip before any media is sent; NaN if unknown
   */
  public static Route of(
      Tracks tracks, PacketOutlet outlet, double idleTrip, RateLimits allowance, String userAgent) {
    return outlet instanceof PacketOutlet.Udp udp
        ? new UdpRoute(tracks, udp, idleTrip, allowance, userAgent)
        : new TcpRoute((PacketOutlet.Tcp) outlet, allowance);
  }

  static double now() {
    return System.nanoTime() / 1e9;
  }

  public RateLimits allowance() {
    return allowance;
  }

  /** Takes an RTCP packet from the viewer. */
  public void feedback(ByteBuf compound) {}

  /**
   * Completes once nothing that has been written could come after an RTSP answer, or that takes too
   * long.
   */
  public CompletableFuture<Boolean> whenSent() {
    return CompletableFuture.completedFuture(true);
  }

  /** Whether the viewer is seen to take its media. */
  public boolean isTaking() {
    return false;
  }

  /** The bytes a second that quality is fitted to. */
  final double rate() {
    return Math.min(allowance.rate(), allowance.terms().adapts() ? pathRate() : Rates.UNLIMITED);
  }

  /** Call on every tick, playing or not, before anything is written. */
  final void tick(double now, boolean playing) {
    double elapsed = now - meteredAt;
    if (playing) {
      allowance.claim(now, demand, allowance.terms().adapts() ? pathRate() : Rates.UNLIMITED);
    }
    if (elapsed > 0) {
      sending.add((double) unmetered, elapsed);
      unmetered = 0;
      meteredAt = now;
      observe(now, elapsed, playing);
    }
  }

  final void count(int bytes) {
    unmetered += bytes;
  }

  /** The name of its congestion control. */
  abstract String control();

  abstract double pathRate();

  /** In seconds; NaN until it is known. */
  abstract double roundTrip();

  abstract double loss();

  abstract void observe(double now, double elapsed, boolean playing);

  /** Whether another frame may be added to so many bytes that are about to be written. */
  abstract boolean hasRoom(int batched);

  /** The bytes that have been written and have not left. */
  abstract long unsent();

  /** Takes packets in interleaved framing, and releases the buffer. */
  abstract void write(ByteBuf framed);

  abstract void flush();

  /** The seconds between sender reports; infinite while none may be sent. */
  abstract double reportPeriod();

  /** How many seconds ahead of their time frames may leave, to fill the viewer's buffer. */
  double maxLead() {
    return 2.5;
  }

  void attach(Player player) {}

  void setUp(Stream stream) {}

  /** A frame is about to be written with these numbers. */
  void numbered(Frame frame, int firstSequence, int packets, int timestamp) {}

  /** A sender report has left, whose NTP time has these middle 32 bits. */
  void reported(int ntpMiddle) {}

  /** Runs a block's release once none of its frames will be read again. */
  void retire(Runnable release) {
    release.run();
  }

  /** Nothing that has been sent will be played any more. */
  void forget() {}

  long retransmitted() {
    return 0;
  }

  void close() {
    allowance.release();
  }

  /**
   * A track as the viewer knows it.
   *
   * @param repairType the payload type for retransmissions (RFC 4588), or null to repeat packets
   */
  record Stream(int track, int ssrc, int firstSequence, @Nullable Integer repairType) {}
}
