package org.lamina.lab.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A viewer that is steered step by step from a thread of its own. Closing it hangs up. */
public final class ScriptedViewer implements Closeable {
  /** How requests and media travel. */
  public enum Delivery {
    TCP,
    UDP,
    TUNNEL
  }

  private static final Duration TIMEOUT = Duration.ofSeconds(60);
  private static final int POLL_MILLIS = 100;

  /** Small, so that the sender soon feels a viewer that does not read. */
  private static final int RECEIVE_BUFFER = 16 << 10;

  private final URI title;
  private final String player;
  private final Delivery delivery;
  private final Socket control = new Socket();
  private final Socket post = new Socket();
  private final List<PortPair> ports = new ArrayList<>();
  private final List<Reporter> reporters = new ArrayList<>();
  private final ByteBuffer buffer = ByteBuffer.allocate(128 << 10);
  private final Inbox inbox = new Inbox();
  private final Deframer deframer = new Deframer(inbox);
  private String session = "";
  private int sequence;

  private static final class Inbox implements Deframer.Listener {
    @Nullable Answer answer;
    long packets;

    @Override
    public void packet(int channel, ByteBuffer buffer, int offset, int length) {
      packets += channel % 2 == 0 ? 1 : 0;
    }

    @Override
    public void answer(Answer latest) {
      answer = latest;
    }
  }

  public ScriptedViewer(URI title, String player, Delivery delivery) {
    this.title = title;
    this.player = player;
    this.delivery = delivery;
  }

  public void connect() throws IOException {
    var server = new InetSocketAddress(title.getHost(), title.getPort());
    control.setReceiveBufferSize(RECEIVE_BUFFER);
    control.connect(server);
    if (delivery == Delivery.TUNNEL) {
      String head =
          " %s HTTP/1.0\r\nx-sessioncookie: %s\r\n\r\n"
              .formatted(title.getRawPath(), UUID.randomUUID());
      control.setSoTimeout((int) TIMEOUT.toMillis());
      control.getOutputStream().write(("GET" + head).getBytes(UTF_8));
      var answer = new StringBuilder();
      while (answer.indexOf("\r\n\r\n") < 0) {
        int next = control.getInputStream().read();
        if (next < 0) {
          throw new ProtocolException("the tunnel was refused");
        }
        answer.append((char) next);
      }
      post.connect(server);
      post.getOutputStream().write(("POST" + head).getBytes(UTF_8));
    }
    control.setSoTimeout(POLL_MILLIS);
  }

  /** DESCRIBE, and a SETUP for each track. */
  public void setUp() throws IOException {
    Answer description = ask("DESCRIBE", title.toString());
    String base = description.header("content-base").orElse(title.toString());
    int channel = 0;
    for (SdpTrack track : SdpTrack.allOf(description.body(), base)) {
      if (delivery == Delivery.UDP) {
        PortPair pair = PortPair.open(control.getLocalAddress());
        ports.add(pair);
        Answer answer = setUp(track, "RTP/AVP;unicast;client_port=" + pair.range());
        var reporter = new Reporter(pair.rtcp(), track.clockRate());
        reporter.aim(control.getInetAddress(), answer.header("transport").orElse(""));
        reporters.add(reporter);
      } else {
        setUp(track, "RTP/AVP/TCP;unicast;interleaved=" + channel + "-" + (channel + 1));
      }
      channel += 2;
    }
  }

  private Answer setUp(SdpTrack track, String transport) throws IOException {
    Answer answer = ask("SETUP", track.url(), "Transport: " + transport);
    session = answer.header("session").orElse("").split(";", -1)[0];
    return answer;
  }

  /** Whether a SETUP was answered with 200. */
  public boolean hasSession() {
    return !session.isEmpty();
  }

  /** Makes a request in the session, and fails unless it is answered with 200. */
  public void request(String method, String... headers) throws IOException {
    ask(method, title.toString(), headers);
  }

  /** Waits for media, and then takes it for so long. */
  public void watch(Duration time) throws IOException {
    long before = inbox.packets;
    long start = System.nanoTime();
    while (inbox.packets == before) {
      receiveInTime(start, "no media came");
    }
    idle(time);
  }

  /** Takes what comes, if anything, for so long. */
  public void idle(Duration time) throws IOException {
    long start = System.nanoTime();
    while (System.nanoTime() - start < time.toNanos()) {
      receive();
    }
  }

  /** Makes the hang-up a TCP reset. */
  public void resetOnClose() throws IOException {
    control.setSoLinger(true, 0);
  }

  private Answer ask(String method, String url, String... headers) throws IOException {
    List<String> lines = new ArrayList<>();
    sequence++;
    lines.addAll(
        List.of(method + " " + url + " RTSP/1.0", "CSeq: " + sequence, "User-Agent: " + player));
    if (hasSession()) {
      lines.add("Session: " + session);
    }
    lines.addAll(List.of(headers));
    byte[] request = (String.join("\r\n", lines) + "\r\n\r\n").getBytes(UTF_8);
    if (delivery == Delivery.TUNNEL) {
      post.getOutputStream().write(Base64.getEncoder().encode(request));
    } else {
      control.getOutputStream().write(request);
    }
    long start = System.nanoTime();
    while (inbox.answer == null) {
      receiveInTime(start, method + " was not answered");
    }
    Answer answer = inbox.answer;
    inbox.answer = null;
    if (!answer.ok()) {
      throw new ProtocolException(method + " was answered " + answer.statusLine());
    }
    return answer;
  }

  private void receiveInTime(long startNanos, String fault) throws IOException {
    if (System.nanoTime() - startNanos > TIMEOUT.toNanos()) {
      throw new ProtocolException(fault);
    }
    receive();
  }

  private void receive() throws IOException {
    for (int track = 0; track < reporters.size(); track++) {
      Reporter reporter = reporters.get(track);
      while (ports.get(track).rtp().receive(buffer.clear()) != null) {
        inbox.packets++;
        reporter.take(true, buffer.flip(), System.nanoTime());
      }
      while (ports.get(track).rtcp().receive(buffer.clear()) != null) {
        reporter.take(false, buffer.flip(), System.nanoTime());
      }
      reporter.send(System.nanoTime());
    }
    try {
      if (!deframer.read(Channels.newChannel(control.getInputStream()), buffer)) {
        throw new ProtocolException("the server hung up");
      }
    } catch (SocketTimeoutException quiet) {
      // Nothing came in this poll. The caller watches its own deadline.
    }
  }

  @Override
  public void close() throws IOException {
    try (post;
        control) {
      for (PortPair pair : ports) {
        pair.rtp().close();
        pair.rtcp().close();
      }
    }
  }
}
