package org.lamina.lab.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;

/**
 * Splits an RTSP connection into answers and interleaved packets (RFC 2326 section 10.12). Reads go
 * to a buffer that all viewers share; a viewer keeps only an unfinished message.
 */
final class Deframer {
  /** Receives whole messages. A packet's bytes are valid only during the call. */
  interface Listener {
    void packet(int channel, ByteBuffer buffer, int offset, int length) throws IOException;

    void answer(Answer answer) throws IOException;
  }

  private static final int PREFIX = 4;
  private static final int BLANK_LINE = 0x0d0a0d0a;

  private final Listener listener;
  private byte[] unfinished = new byte[2048];
  private int unfinishedLength;

  Deframer(Listener listener) {
    this.listener = listener;
  }

  /** Reads once, and returns false at the end of the stream. */
  boolean read(ReadableByteChannel source, ByteBuffer buffer) throws IOException {
    buffer.clear().put(unfinished, 0, unfinishedLength);
    if (!buffer.hasRemaining()) {
      throw new ProtocolException("an answer is longer than " + buffer.capacity() + " bytes");
    }
    if (source.read(buffer) < 0) {
      return false;
    }
    buffer.flip();
    int at = 0;
    while (at + PREFIX <= buffer.limit()) {
      int used = buffer.get(at) == '$' ? packet(buffer, at) : answer(buffer, at);
      if (used == 0) {
        break;
      }
      at += used;
    }
    unfinishedLength = buffer.limit() - at;
    if (unfinishedLength > unfinished.length) {
      unfinished = new byte[2 * unfinishedLength];
    }
    buffer.get(at, unfinished, 0, unfinishedLength);
    return true;
  }

  private int packet(ByteBuffer buffer, int at) throws IOException {
    int length = Short.toUnsignedInt(buffer.getShort(at + 2));
    if (at + PREFIX + length > buffer.limit()) {
      return 0;
    }
    listener.packet(Byte.toUnsignedInt(buffer.get(at + 1)), buffer, at + PREFIX, length);
    return PREFIX + length;
  }

  private int answer(ByteBuffer buffer, int at) throws IOException {
    if (!text(buffer, at, PREFIX).equals("RTSP")) {
      throw new ProtocolException("received neither an answer nor an interleaved packet");
    }
    for (int end = at + PREFIX; end <= buffer.limit(); end++) {
      if (buffer.getInt(end - Integer.BYTES) == BLANK_LINE) {
        Answer head = Answer.ofHead(text(buffer, at, end - at));
        int length = bodyLength(head);
        if (end + length > buffer.limit()) {
          return 0;
        }
        listener.answer(head.withBody(text(buffer, end, length)));
        return end + length - at;
      }
    }
    return 0;
  }

  private static int bodyLength(Answer head) throws ProtocolException {
    String length = head.header("content-length").orElse("0");
    if (!length.matches("\\d{1,9}")) {
      throw new ProtocolException("bad Content-Length: " + length);
    }
    return Integer.parseInt(length);
  }

  private static String text(ByteBuffer buffer, int offset, int length) {
    byte[] bytes = new byte[length];
    buffer.get(offset, bytes);
    return new String(bytes, UTF_8);
  }
}
