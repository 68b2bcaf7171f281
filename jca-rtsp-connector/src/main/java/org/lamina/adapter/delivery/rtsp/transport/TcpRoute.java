package org.lamina.adapter.delivery.rtsp.transport;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import org.lamina.adapter.delivery.rtsp.congestion.DecayingRatio;
import org.lamina.adapter.delivery.rtsp.congestion.Rates;
import org.lamina.adapter.delivery.rtsp.congestion.TcpRate;
import org.lamina.adapter.delivery.rtsp.congestion.TokenBucket;
import org.lamina.adapter.rtsp.Interleaved;
import org.lamina.adapter.runtime.Channels;
import org.lamina.adapter.runtime.TcpState;

/**
 * A route on the RTSP connection. It reads the kernel's count of unsent bytes, and writes only
 * while that is small, so that frames wait where they can still be dropped.
 */
final class TcpRoute extends Route {
  /** A socket that was empty is looked at this often, and any other on each tick. */
  private static final double POLL_SECONDS = 0.35;

  private final Channel connection;
  private final TcpRate backlog = new TcpRate();
  private final TokenBucket cap = new TokenBucket(0.15);
  private final DecayingRatio loss = new DecayingRatio(500);
  private TcpState state = new TcpState(0, 0, 0, Double.NaN, 0, 0, 0);
  private double polledAt = now();
  private double credit;
  private long written;
  private long unsent;
  private boolean backedUp;
  private boolean held;
  private boolean taking = true;

  TcpRoute(Channel connection, RateLimits limits) {
    super(limits);
    this.connection = connection;
  }

  @Override
  public boolean isTaking() {
    return taking;
  }

  @Override
  public String control() {
    return "backlog";
  }

  @Override
  double pathRate() {
    return backlog.rate();
  }

  @Override
  public double roundTrip() {
    return state.roundTrip();
  }

  @Override
  public double loss() {
    return Math.min(1, loss.value());
  }

  @Override
  void observe(double now, double elapsed, boolean playing) {
    credit = cap.credit(now, limits.rate());
    if (backedUp || held || (playing && now - polledAt >= POLL_SECONDS)) {
      poll(now - polledAt);
      polledAt = now;
    }
  }

  private void poll(double seconds) {
    long queued = queuedInNetty();
    TcpState before = state;
    // Without the kernel's figures, what it has taken counts as sent.
    state =
        TcpState.of(connection)
            .orElseGet(() -> new TcpState(written - queued, 0, 0, Double.NaN, 0, 0, 0));
    long taken = Math.max(0, state.acknowledged() - before.acknowledged());
    unsent = state.unsent() + queued;
    backedUp = unsent > 0;
    taking = taken > 0 || !backedUp;
    loss.add(
        state.retransmitted() - before.retransmitted(),
        Math.max(0, state.segments() - before.segments()));
    backlog.observe(
        new TcpRate.Tick(
            seconds,
            taken,
            held,
            !backedUp,
            state.windowClosed() - before.windowClosed() > seconds / 2,
            state.leastRoundTrip()),
        demand());
    held = false;
  }

  private long queuedInNetty() {
    long mark = connection.config().getWriteBufferHighWaterMark();
    return connection.isWritable() ? Math.max(0, mark - connection.bytesBeforeUnwritable()) : mark;
  }

  @Override
  public boolean hasRoom(int batched) {
    boolean watched = backedUp || Rates.isLimit(backlog.rate());
    boolean full = !isWritable() || (watched && unsent + batched >= backlog.room(sending()));
    held |= full;
    return !full && credit > batched;
  }

  /** What was written to an empty socket is taken to have left. */
  @Override
  public long unsent() {
    return backedUp ? unsent : 0;
  }

  @Override
  void write(ByteBuf framed) {
    int bytes = framed.readableBytes();
    count(bytes);
    written += bytes;
    unsent += bytes;
    backedUp |= Rates.isLimit(backlog.rate());
    cap.spend(bytes);
    credit -= bytes;
    Channels.write(connection, framed);
  }

  @Override
  public void flush() {
    connection.flush();
  }

  @Override
  public boolean isWritable() {
    return connection.isWritable();
  }

  @Override
  void sendRtcp(int channel, ByteBuf packet) {
    Channels.send(connection, Interleaved.frame(channel, packet));
  }

  @Override
  public double reportPeriod() {
    return 4;
  }
}
