package org.lamina.lab.load;

import static java.nio.channels.SelectionKey.OP_CONNECT;
import static java.nio.channels.SelectionKey.OP_READ;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One viewer's sockets and meters. Its first fault stops it, and no other viewer. */
final class LoadViewer implements Deframer.Listener, Dialogue.Receiver {
  private interface Step {
    void run(ByteBuffer buffer) throws IOException;
  }

  /** Late frames are counted as they arrive, so a sender that falls silent needs its own limit. */
  private static final long STALL_SECONDS = 5;

  private final Transport transport;
  private final Sockets sockets;
  private final SocketChannel control;
  private final Dialogue dialogue;
  private final Deframer deframer = new Deframer(this);
  private final List<TrackMeter> meters = new ArrayList<>();
  private final List<Reporter> reporters = new ArrayList<>();
  private long readNanos;
  private long lastRequestNanos;
  private @Nullable String fault;

  LoadViewer(Visit visit, Transport transport, Sockets sockets) throws IOException {
    this.transport = transport;
    this.sockets = sockets;
    control = SocketChannel.open();
    dialogue = new Dialogue(visit, this);
    try {
      sockets.watch(control, OP_CONNECT, guarded(buffer -> connected()));
      if (control.connect(
          new InetSocketAddress(visit.title().getHost(), visit.title().getPort()))) {
        connected();
      }
    } catch (IOException e) {
      fail(e);
    }
  }

  private void connected() throws IOException {
    if (control.finishConnect()) {
      sockets.watch(control, OP_READ, guarded(this::readControl));
      send(dialogue.describe());
    }
  }

  private void readControl(ByteBuffer buffer) throws IOException {
    if (!deframer.read(control, buffer)) {
      control.close();
      if (!ended()) {
        throw new ProtocolException("the server hung up");
      }
    }
  }

  /** Track n has the channels 2n for RTP and 2n + 1 for RTCP, over UDP too. */
  @Override
  public String open(SdpTrack track) throws IOException {
    int channel = 2 * meters.size();
    meters.add(new TrackMeter(track.clockRate()));
    if (transport == Transport.TCP) {
      return "RTP/AVP/TCP;unicast;interleaved=" + channel + "-" + (channel + 1);
    }
    PortPair ports = PortPair.open(control.socket().getLocalAddress());
    if (transport == Transport.UDP_FEEDBACK) {
      reporters.add(new Reporter(ports.rtcp(), track.clockRate()));
    }
    sockets.watch(
        ports.rtp(), OP_READ, guarded(buffer -> readDatagrams(ports.rtp(), channel, buffer)));
    sockets.watch(
        ports.rtcp(), OP_READ, guarded(buffer -> readDatagrams(ports.rtcp(), channel + 1, buffer)));
    return "RTP/AVP;unicast;client_port=" + ports.range();
  }

  @Override
  public void granted(String header) throws IOException {
    if (!reporters.isEmpty()) {
      reporters.get(reporters.size() - 1).aim(control.socket().getInetAddress(), header);
    }
  }

  private void readDatagrams(DatagramChannel source, int channel, ByteBuffer buffer)
      throws IOException {
    while (source.receive(buffer.clear()) != null) {
      packet(channel, buffer, 0, buffer.position());
    }
  }

  @Override
  public void packet(int channel, ByteBuffer buffer, int offset, int length) throws IOException {
    if (channel / 2 >= meters.size()) {
      throw new ProtocolException(
          "received a packet on channel " + channel + ", which no track has");
    }
    TrackMeter meter = meters.get(channel / 2);
    if (channel % 2 == 0) {
      meter.rtp(buffer, offset, length, readNanos);
    } else {
      meter.rtcp(buffer, offset, length);
    }
    if (!reporters.isEmpty()) {
      reporters.get(channel / 2).take(channel % 2 == 0, buffer.slice(offset, length), readNanos);
    }
  }

  @Override
  public void answer(Answer answer) throws IOException {
    String request = dialogue.next(answer);
    if (!request.isEmpty()) {
      send(request);
    }
  }

  /** Sends the feedback that is due. */
  void report(long nowNanos) {
    try {
      for (Reporter reporter : reporters) {
        reporter.send(nowNanos);
      }
    } catch (IOException e) {
      fail(e);
    }
  }

  /** Keeps the session alive, and notices a stall. */
  void tick(long nowNanos) {
    if (!playing()) {
      return;
    }
    try {
      for (TrackMeter meter : meters) {
        if (!meter.ended()
            && meter.behindNanos(nowNanos) > TimeUnit.SECONDS.toNanos(STALL_SECONDS)) {
          throw new ProtocolException("the media fell more than " + STALL_SECONDS + " s behind");
        }
      }
      if (nowNanos - lastRequestNanos > dialogue.keepAliveInterval().toNanos()) {
        send(dialogue.keepAlive());
      }
    } catch (IOException e) {
      fail(e);
    }
  }

  void leave() {
    if (dialogue.playing() && control.isOpen()) {
      try {
        send(dialogue.teardown());
      } catch (IOException e) {
        fail(e);
      }
    }
  }

  boolean playing() {
    return !failed()
        && dialogue.playing()
        && !ended()
        && meters.stream().allMatch(TrackMeter::started);
  }

  boolean ended() {
    return dialogue.playing() && meters.stream().allMatch(TrackMeter::ended);
  }

  boolean failed() {
    return fault != null;
  }

  /** Why this viewer is not in the middle of its title. */
  Optional<String> whyNotPlaying() {
    if (fault != null) {
      return Optional.of(fault);
    }
    if (meters.stream().anyMatch(TrackMeter::ended)) {
      return Optional.of("the title ended early");
    }
    if (!dialogue.playing()) {
      return Optional.of(
          control.isConnected() ? "no answer to " + dialogue.lastMethod() : "not connected");
    }
    return playing() ? Optional.empty() : Optional.of("a track sent nothing");
  }

  /** Why this viewer has not reached its title's end. */
  Optional<String> whyNotEnded() {
    if (failed() || !dialogue.playing()) {
      return whyNotPlaying();
    }
    return ended() ? Optional.empty() : Optional.of("a track sent no RTCP BYE");
  }

  Tally tally() {
    return meters.stream().map(TrackMeter::tally).reduce(Tally.NONE, Tally::plus);
  }

  private void send(String request) throws IOException {
    ByteBuffer bytes = UTF_8.encode(request);
    control.write(bytes);
    if (bytes.hasRemaining()) {
      throw new ProtocolException("the server does not read its requests");
    }
    lastRequestNanos = System.nanoTime();
  }

  private Sockets.Handler guarded(Step step) {
    return buffer -> {
      readNanos = System.nanoTime();
      try {
        step.run(buffer);
      } catch (IOException e) {
        fail(e);
      }
    };
  }

  private void fail(IOException cause) {
    if (fault == null) {
      fault = cause.getMessage() == null ? cause.toString() : cause.getMessage();
    }
    try {
      control.close();
    } catch (IOException e) {
      fault += "; closing: " + e.getMessage();
    }
  }
}
