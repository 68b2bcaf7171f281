package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A raw RTSP connection. */
final class Wire implements AutoCloseable {
  record Answer(int status, String head, String body) {
    /** Null if there is none. */
    String header(String name) {
      Matcher header = Pattern.compile("(?im)^" + name + ": *(.*)$").matcher(head);
      return header.find() ? header.group(1) : null;
    }
  }

  private final Socket socket;
  private final DataInputStream in;
  private final BiConsumer<Integer, ByteBuffer> packets;
  private int sequence;

  Wire(int port) throws IOException {
    this(port, (channel, packet) -> {});
  }

  Wire(int port, BiConsumer<Integer, ByteBuffer> packets) throws IOException {
    this(port, InetAddress.getLoopbackAddress(), packets);
  }

  Wire(int port, InetAddress from, BiConsumer<Integer, ByteBuffer> packets) throws IOException {
    this.packets = packets;
    socket = new Socket(InetAddress.getLoopbackAddress(), port, from, 0);
    socket.setSoTimeout(60_000);
    in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
  }

  int localPort() {
    return socket.getLocalPort();
  }

  Answer ask(String method, String url, String... headers) throws IOException {
    return send(
        method
            + " "
            + url
            + " RTSP/1.0\r\nCSeq: "
            + ++sequence
            + "\r\n"
            + Arrays.stream(headers).map(header -> header + "\r\n").collect(Collectors.joining())
            + "\r\n");
  }

  Answer send(String text) throws IOException {
    socket.getOutputStream().write(text.getBytes(ISO_8859_1));
    Answer answer = null;
    while (answer == null) {
      answer = read();
    }
    return answer;
  }

  /** Reads one answer, or one packet and returns null. */
  Answer read() throws IOException {
    int first = in.readUnsignedByte();
    if (first == '$') {
      packets.accept(in.readUnsignedByte(), ByteBuffer.wrap(in.readNBytes(in.readUnsignedShort())));
      return null;
    }
    StringBuilder head = new StringBuilder().append((char) first);
    while (head.indexOf("\r\n\r\n") < 0) {
      head.append((char) in.readUnsignedByte());
    }
    String length = new Answer(0, head.toString(), "").header("Content-Length");
    byte[] body = in.readNBytes(length == null ? 0 : Integer.parseInt(length));
    return new Answer(
        Integer.parseInt(head.substring(9, 12)), head.toString(), new String(body, UTF_8));
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
