package org.lamina.adapter.delivery.rtsp.transport;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.delivery.rtsp.congestion.DecayingRatio;
import org.lamina.adapter.delivery.rtsp.congestion.Rates;
import org.lamina.adapter.delivery.rtsp.congestion.TitleRate;
import org.lamina.adapter.runtime.TcpState;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;

/**
 * Carries one viewing's packets to its viewer: it measures the path, sets the rate, and takes
 * packets no faster than that. It lives on the viewing's loop. Times are {@link System#nanoTime} in
 * seconds.
 */
public abstract sealed class Route permits TcpRoute, UdpRoute {
  /**
   * A playing viewing, as its route sees it.
   *
   * @param clock the media time that is due now, in microseconds
   */
  public record Player(LongSupplier clock, Runnable sendReport) {}

  final RateLimits limits;
  private final DecayingRatio sending = new DecayingRatio(2);
  private TitleRate demand = TitleRate.UNKNOWN;

  /** The rate of the tracks that are never thinned; 0 if unknown. */
  private double unthinnable;

  private long unmetered;
  private double meteredAt = now();

  Route(RateLimits limits) {
    this.limits = limits;
  }

  /** The route through UDP sockets or, if they are null, on the RTSP connection itself. */
  public static Route of(
      Tracks tracks,
      Channel connection,
      @Nullable UdpSockets sockets,
      RateLimits limits,
      String userAgent) {
    if (sockets == null) {
      return new TcpRoute(connection, limits);
    }
    double idleTrip = TcpState.of(connection).map(TcpState::leastRoundTrip).orElse(Double.NaN);
    return new UdpRoute(tracks, sockets, idleTrip, limits, userAgent);
  }

  static double now() {
    return System.nanoTime() / 1e9;
  }

  public RateLimits limits() {
    return limits;
  }

  /** What the title takes, as last given to {@link #expect}. */
  public TitleRate demand() {
    return demand;
  }

  double unthinnable() {
    return unthinnable;
  }

  /** Says what the title takes, and how much of that is in tracks that are never thinned. */
  public void expect(TitleRate title, double unthinnableRate) {
    demand = title;
    unthinnable = unthinnableRate;
  }

  /** The bytes a second that have lately been sent. */
  public double sending() {
    return sending.value();
  }

  /** Whether its packets are datagrams, which can be lost and can overtake one another. */
  public boolean isUdp() {
    return sockets() != null;
  }

  /** Null if its packets are interleaved on the RTSP connection. */
  public @Nullable UdpSockets sockets() {
    return null;
  }

  /** Takes an RTCP packet from the viewer. */
  public void feedback(ByteBuf compound) {}

  /**
   * Completes once no written packet can still arrive after an RTSP answer, or else at a timeout.
   */
  public CompletableFuture<Boolean> whenSent() {
    return CompletableFuture.completedFuture(true);
  }

  /** Whether the viewer is seen to take its media. */
  public boolean isTaking() {
    return false;
  }

  /** The bytes a second that quality is fitted to. */
  public final double rate() {
    return Math.min(limits.rate(), limits.granted().adapts() ? pathRate() : Rates.UNLIMITED);
  }

  /** Call on every tick, playing or not, before anything is written. */
  public final void tick(double now, boolean playing) {
    double elapsed = now - meteredAt;
    if (playing) {
      limits.claim(now, demand, limits.granted().adapts() ? pathRate() : Rates.UNLIMITED);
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
  public abstract String control();

  abstract double pathRate();

  /** In seconds; NaN until it is known. */
  public abstract double roundTrip();

  public abstract double loss();

  abstract void observe(double now, double elapsed, boolean playing);

  /** Whether another frame may be added to so many bytes that are about to be written. */
  public abstract boolean hasRoom(int batched);

  /** The bytes that have been written and have not left. */
  public abstract long unsent();

  /** Takes packets in interleaved framing, and releases the buffer. */
  abstract void write(ByteBuf framed);

  public abstract void flush();

  /** False while the viewer is behind with reading. */
  public abstract boolean isWritable();

  /** Sends an RTCP packet after what has been flushed, and releases the buffer. */
  abstract void sendRtcp(int channel, ByteBuf packet);

  /** The seconds between sender reports; infinite while none may be sent. */
  public abstract double reportPeriod();

  /** How many seconds ahead of their time frames may leave, to fill the viewer's buffer. */
  public double maxLead() {
    return 2.5;
  }

  public void attach(Player player) {}

  void setUp(Stream stream) {}

  /** A frame is about to be written with these numbers. */
  void numbered(Frame frame, int firstSequence, int packets, int timestamp) {}

  /** A sender report has left, whose NTP time has these middle 32 bits. */
  void reported(int ntpMiddle) {}

  /** Runs a block's release once none of its frames will be read again. */
  public void retire(Runnable release) {
    release.run();
  }

  /** Nothing that has been sent will be played any more. */
  public void forget() {}

  public long retransmitted() {
    return 0;
  }

  public void close() {
    limits.release();
  }

  /**
   * A track as the viewer knows it.
   *
   * @param repairType the payload type for retransmissions (RFC 4588), or null to repeat packets
   */
  record Stream(int track, int ssrc, int firstSequence, @Nullable Integer repairType) {}
}
