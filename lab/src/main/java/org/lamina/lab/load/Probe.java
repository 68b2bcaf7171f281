package org.lamina.lab.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.Socket;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.time.Duration;

/**
 * A viewer of H.264 over TCP that times how soon it has a whole key frame. It blocks its thread.
 */
public final class Probe implements ReadableByteChannel, Deframer.Listener, Dialogue.Receiver {
  private static final int TIMEOUT_MILLIS = 30_000;
  private static final int RTP_HEADER = 12;
  private static final int IDR = 5;
  private static final int FRAGMENT = 28;

  private final URI title;
  private final Dialogue dialogue;
  private final Socket socket = new Socket();
  private final Deframer deframer = new Deframer(this);
  private final ByteBuffer buffer = ByteBuffer.allocate(96 << 10);
  private int tracks;
  private boolean answered;
  private boolean arrived;

  public Probe(URI title, Duration position) {
    this.title = title;
    dialogue = new Dialogue(new Visit(title, Duration.ZERO, position), this);
  }

  /** Connects and plays, and returns the time until the first whole key frame. */
  public Duration start() throws IOException {
    long begun = System.nanoTime();
    socket.setTcpNoDelay(true);
    socket.setSoTimeout(TIMEOUT_MILLIS);
    socket.connect(new InetSocketAddress(title.getHost(), title.getPort()));
    return await(dialogue.describe(), begun);
  }

  public Duration seek(Duration position) throws IOException {
    return await(dialogue.play(position), System.nanoTime());
  }

  /** Takes media for so long. */
  public void watch(Duration time) throws IOException {
    long begun = System.nanoTime();
    while (System.nanoTime() - begun < time.toNanos()) {
      receive();
    }
  }

  public void leave() throws IOException {
    answered = false;
    send(dialogue.teardown());
    while (!answered) {
      receive();
    }
  }

  private Duration await(String request, long begun) throws IOException {
    answered = false;
    arrived = false;
    send(request);
    while (!arrived) {
      receive();
    }
    return Duration.ofNanos(System.nanoTime() - begun);
  }

  private void receive() throws IOException {
    if (!deframer.read(this, buffer)) {
      throw new ProtocolException("the server hung up");
    }
  }

  private void send(String request) throws IOException {
    socket.getOutputStream().write(request.getBytes(UTF_8));
  }

  @Override
  public String open(SdpTrack track) {
    int channel = 2 * tracks++;
    return "RTP/AVP/TCP;unicast;interleaved=" + channel + "-" + (channel + 1);
  }

  @Override
  public void granted(String transport) {}

  @Override
  public void answer(Answer answer) throws IOException {
    String request = dialogue.next(answer);
    answered = request.isEmpty();
    send(request);
  }

  /** The video is the first track. */
  @Override
  public void packet(int channel, ByteBuffer bytes, int offset, int length) {
    if (answered
        && channel == 0
        && length > RTP_HEADER + 1
        && (bytes.get(offset + 1) & 0x80) != 0) {
      int type = bytes.get(offset + RTP_HEADER) & 0x1f;
      arrived |= (type == FRAGMENT ? bytes.get(offset + RTP_HEADER + 1) & 0x1f : type) == IDR;
    }
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    int count =
        socket
            .getInputStream()
            .read(into.array(), into.arrayOffset() + into.position(), into.remaining());
    into.position(into.position() + Math.max(0, count));
    return count;
  }

  @Override
  public boolean isOpen() {
    return !socket.isClosed();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
