package org.lamina.adapter.delivery.rtsp.transport;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.delivery.rtsp.congestion.BandwidthProbe;
import org.lamina.adapter.delivery.rtsp.congestion.Rates;
import org.lamina.adapter.delivery.rtsp.congestion.TokenBucket;
import org.lamina.adapter.runtime.Async;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.rtp.RtcpFeedback;

/**
 * A route of datagrams. With no limit, a usual tick leaves at once. Under one, packets leave
 * evenly, since a key frame in one burst would overflow a narrow link's queue.
 */
final class UdpRoute extends Route implements RtcpFeedback.Listener {
  /** IP and UDP headers, less the framing before each packet. */
  private static final int HEADERS = 24;

  private static final int STEP_MILLIS = 10;
  private static final int DRAIN_MILLIS = 2000;

  /** The seconds of media that wait here: a tick's worth, and some to spare. */
  private static final double QUEUED = 0.16;

  /**
   * GStreamer times datagrams by their arrival, and starts its clock anew when they come a second
   * earlier or later than those before.
   */
  private static final double ARRIVAL_TIMED_LEAD = 0.65;

  /**
   * With no other limit, packets leave at this rate, or so many times the title's. A tick of a
   * heavy title in one burst would overflow a player's socket.
   */
  private static final double FREE_RATE = 2_400_000;

  private static final int FREE_GAIN = 3;

  private static final double JITTER = 0.07;
  private static final double MOST_APART = 0.4;

  /**
   * Congestion control leaves this many times the rate of the audio, which is useless if it is
   * slow.
   */
  private static final double AUDIO_MARGIN = 1.3;

  private final List<CompletableFuture<Boolean>> awaitingEmpty = new ArrayList<>();
  private final boolean gstreamer;
  private final UdpSockets sockets;
  private final SendTimes sendTimes;
  private final UdpControl control;
  private final Resender resender;
  private final TokenBucket bucket = new TokenBucket(0.025);
  private final Deque<ByteBuf> queue = new ArrayDeque<>();
  private @Nullable Player player;
  private @Nullable ProbeBurst burst;
  private long queued;
  private boolean stepping;
  private boolean closed;

  UdpRoute(
      Tracks tracks, UdpSockets sockets, double idleTrip, RateLimits limits, String userAgent) {
    super(limits);
    gstreamer = userAgent.contains("GStreamer");
    this.sockets = sockets;
    sendTimes = new SendTimes(tracks);
    control = new UdpControl(sendTimes, idleTrip);
    resender = new Resender(tracks);
  }

  @Override
  public void attach(Player playing) {
    player = playing;
  }

  @Override
  public UdpSockets sockets() {
    return sockets;
  }

  @Override
  public boolean isWritable() {
    return sockets.isWritable();
  }

  @Override
  void sendRtcp(int channel, ByteBuf packet) {
    sockets.sendRtcp(channel, packet);
  }

  @Override
  void setUp(Stream stream) {
    sendTimes.setUp(stream);
  }

  @Override
  public void feedback(ByteBuf compound) {
    if (!closed) {
      RtcpFeedback.read(compound, this);
      flush();
    }
  }

  @Override
  public void report(RtcpFeedback.Report report) {
    control.report(now(), report, demand());
  }

  @Override
  public void arrived(int ssrc, int sequence, double delay) {
    control.arrived(now(), ssrc, sequence, delay, sending());
  }

  @Override
  public void missing(int ssrc, int sequence) {
    SendTimes.Log log = sendTimes.ofSource(ssrc);
    double now = now();
    double roundTrip = Double.isNaN(roundTrip()) ? 0 : roundTrip();
    if (log != null) {
      control.asked(now, log, sequence);
      boolean couldHaveCome = now - log.sentAt(sequence) >= roundTrip / 2;
      if (couldHaveCome
          && resender.ask(log.stream, sequence, now, roundTrip, doubt(log, sequence))) {
        control.missed(log, sequence);
      }
    }
  }

  /**
   * GStreamer asks for the next packet whenever that is later than it expects, which a fifth of
   * them are, and more behind a queue. It stops when the packet comes, so it has lost one only if
   * it asks longer than the packets were apart.
   */
  private double doubt(SendTimes.Log log, int sequence) {
    double apart = log.sentAt(sequence) - log.sentAt(sequence - 1);
    return gstreamer ? JITTER + (apart < MOST_APART ? apart : MOST_APART) : 0;
  }

  @Override
  public String control() {
    return control.name();
  }

  @Override
  double pathRate() {
    return Math.max(AUDIO_MARGIN * unthinnable(), control.rate());
  }

  @Override
  public double roundTrip() {
    return control.roundTrip();
  }

  @Override
  public double loss() {
    return control.loss();
  }

  @Override
  public long retransmitted() {
    return resender.count();
  }

  @Override
  void observe(double now, double elapsed, boolean playing) {
    control.tick(now, playing ? elapsed : 0, sending(), demand());
    if (player != null) {
      resender.expire(player.clock().getAsLong());
    }
    boolean probes = playing && limits.granted().adapts() && control.pace() < limits.rate();
    BandwidthProbe.Train train = probes ? control.dueTrain(now, demand()) : null;
    if (train == null) {
      burst = null;
    } else if (burst == null || !burst.ordered().equals(train)) {
      burst = new ProbeBurst(train, now);
    }
  }

  @Override
  public boolean hasRoom(int batched) {
    double room = QUEUED * pace() + (burst == null ? 0 : burst.bytesLeft());
    return sockets.isWritable() && queued + batched < room;
  }

  @Override
  public double maxLead() {
    return gstreamer ? ARRIVAL_TIMED_LEAD : super.maxLead();
  }

  @Override
  public long unsent() {
    return queued;
  }

  @Override
  void numbered(Frame frame, int firstSequence, int packets, int timestamp) {
    resender.remember(frame, firstSequence, packets, timestamp);
  }

  @Override
  void write(ByteBuf framed) {
    double now = now();
    if (queue.isEmpty() && burst == null && bucket.credit(now, pace()) >= framed.readableBytes()) {
      bucket.spend(transmit(framed, now, false));
    } else {
      queued += framed.readableBytes();
      queue.add(framed);
    }
  }

  /** Sends what the rate allows now, and sees to it that the rest follows. */
  @Override
  public void flush() {
    double now = now();
    while (!closed && resender.isWaiting() && bucket.credit(now, pace()) > 0) {
      ByteBuf again = resender.next(now, requireNonNull(player).clock().getAsLong(), sending());
      if (again == null) {
        break;
      }
      bucket.spend(transmit(again, now, true));
    }
    while (!queue.isEmpty() && mayLeave(now)) {
      sendNext(now);
    }
    sockets.flush();
    if (queue.isEmpty() && !awaitingEmpty.isEmpty()) {
      List<CompletableFuture<Boolean>> due = List.copyOf(awaitingEmpty);
      awaitingEmpty.clear();
      due.forEach(waiter -> waiter.complete(true));
    }
    if (!closed && !stepping && (!queue.isEmpty() || resender.isWaiting())) {
      stepping = true;
      Async.later(sockets.loop(), STEP_MILLIS, this::step);
    }
  }

  @Override
  public CompletableFuture<Boolean> whenSent() {
    if (queue.isEmpty()) {
      return super.whenSent();
    }
    CompletableFuture<Boolean> sent = new CompletableFuture<>();
    awaitingEmpty.add(sent);
    Async.later(sockets.loop(), DRAIN_MILLIS, () -> sent.complete(false));
    return sent;
  }

  private void step() {
    stepping = false;
    flush();
  }

  private boolean mayLeave(double now) {
    double credit = bucket.credit(now, pace());
    return burst == null ? credit > 0 : burst.mayLeave(now, queued, pace(), credit > 0);
  }

  /** A probe's packets overdraw the bucket, so the pause after it keeps the mean rate. */
  private void sendNext(double now) {
    ByteBuf batch = queue.element();
    ByteBuf packets =
        batch.readRetainedSlice(leaving(batch, burst == null ? bucket.credit(now, pace()) : 0));
    if (!batch.isReadable()) {
      queue.remove().release();
    }
    queued -= packets.readableBytes();
    int bytes = transmit(packets, now, false);
    bucket.spend(bytes);
    if (burst != null && burst.endsWith(bytes)) {
      BandwidthProbe.Train train = burst.train();
      burst = null;
      sockets.flush();
      requireNonNull(player).sendReport().run();
      control.probeSent(now, train);
    }
  }

  /** The bytes of the first packet, and of those after it that find some credit left. */
  private static int leaving(ByteBuf batch, double credit) {
    int at = batch.readerIndex();
    double left = credit;
    do {
      int length = Frame.FRAMING + batch.getUnsignedShort(at + 2);
      at += length;
      left -= length + HEADERS;
    } while (left > 0 && at < batch.writerIndex());
    return at - batch.readerIndex();
  }

  /** Returns the bytes on the wire. */
  private int transmit(ByteBuf framed, double now, boolean again) {
    int bytes = 0;
    for (int at = framed.readerIndex(); at < framed.writerIndex(); ) {
      int length = Frame.FRAMING + framed.getUnsignedShort(at + 2);
      sendTimes.note(framed.getUnsignedByte(at + 1), length + HEADERS, now, again);
      bytes += length + HEADERS;
      at += length;
    }
    count(bytes);
    sockets.write(framed);
    return bytes;
  }

  private double pace() {
    return Math.min(
        Math.min(limits.rate(), Math.max(FREE_RATE, FREE_GAIN * sending())),
        limits.granted().adapts()
            ? Math.max(AUDIO_MARGIN * unthinnable(), control.pace())
            : Rates.UNLIMITED);
  }

  /** Each report is a sample of the round trip; one behind a probe must stay the latest. */
  @Override
  public double reportPeriod() {
    return control.awaitsProbe() ? Double.POSITIVE_INFINITY : 1;
  }

  @Override
  void reported(int ntpMiddle) {
    control.reported(ntpMiddle, now());
  }

  @Override
  public void retire(Runnable release) {
    resender.afterwards(release);
  }

  @Override
  public void forget() {
    resender.expire(Long.MAX_VALUE);
  }

  @Override
  public void close() {
    super.close();
    closed = true;
    forget();
    queue.forEach(ByteBuf::release);
    queue.clear();
    sockets.close();
  }
}
