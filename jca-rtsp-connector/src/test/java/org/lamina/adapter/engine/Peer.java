package org.lamina.adapter.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.Interleaved;
import org.lamina.adapter.rtsp.Request;
import org.lamina.adapter.rtsp.Response;
import org.lamina.adapter.rtsp.RtspDecoder;
import org.lamina.media.timeline.Take;

/** The far end of an RTSP connection, worked by the test's own thread. No read waits for long. */
final class Peer implements AutoCloseable {
  static final int PATIENCE_MILLIS = 30_000;

  private final Socket socket;
  private final Queue<Object> inbox;
  private final EmbeddedChannel decoder;
  private int sequence;

  /** The sequence numbers of the packets that have come on channel 0. */
  final List<Integer> media = new ArrayList<>();

  Peer(Socket socket) throws IOException {
    this.socket = socket;
    socket.setSoTimeout(PATIENCE_MILLIS);
    decoder =
        new EmbeddedChannel(
            new RtspDecoder(
                (channel, packet) -> {
                  if (channel == 0) {
                    media.add(packet.getUnsignedShort(2));
                  }
                }));
    inbox = decoder.inboundMessages();
  }

  /** A session opens with OPTIONS, which is answered on the way to its DESCRIBE. */
  Request expect(String method) throws IOException {
    Request request = (Request) next();
    if (method.equals("DESCRIBE") && request.method().equals("OPTIONS")) {
      answer(request, 200);
      request = (Request) next();
    }
    assertThat(request.method()).isEqualTo(method);
    return request;
  }

  void answer(Request request, int status, Headers headers, String body) throws IOException {
    write(new Response(status, headers, body).encode(request.headers().first("CSeq")));
  }

  void answer(Request request, int status) throws IOException {
    answer(request, status, new Headers(), "");
  }

  Response ask(String method, Headers headers) throws IOException {
    send(method, headers);
    return (Response) next();
  }

  void send(String method, Headers headers) throws IOException {
    write(new Request(method, "rtsp://node/o/film", headers.add("CSeq", ++sequence)).encode());
  }

  /** An H.264 key frame in one packet, the given number of them into a title of 25 a second. */
  void sendFrame(int number, int size) throws IOException {
    byte[] payload = ByteBuffer.allocate(size).putShort((short) 0x6588).putInt(number).array();
    write(
        Interleaved.frame(
            0, Unpooled.wrappedBuffer(Take.packet(number, number * 3600, true, payload).array())));
  }

  void read() throws IOException {
    byte[] bytes = new byte[1 << 16];
    int count = socket.getInputStream().read(bytes);
    assertThat(count).as("bytes before the connection's end").isPositive();
    decoder.writeInbound(Unpooled.wrappedBuffer(bytes, 0, count));
  }

  @Override
  public void close() throws IOException {
    decoder.finishAndReleaseAll();
    socket.close();
  }

  private Object next() throws IOException {
    while (inbox.isEmpty()) {
      read();
    }
    return inbox.remove();
  }

  private void write(ByteBuf bytes) throws IOException {
    socket.getOutputStream().write(ByteBufUtil.getBytes(bytes));
    bytes.release();
  }
}
