package org.lamina.adapter.rtsp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.media.Refusal;

/**
 * Splits a connection's bytes into {@link Request}s, {@link Response}s and interleaved packets (RFC
 * 2326 section 10.12). When the framing is lost it passes on one {@link Refusal} and ignores the
 * rest.
 *
 * <p>Limits: {@value #MAX_HEAD} bytes of start line and headers, {@value #MAX_BODY} of body.
 */
public final class RtspDecoder extends ByteToMessageDecoder {
  public static final int MAX_HEAD = 32 * 1024;
  public static final int MAX_BODY = 256 * 1024;

  private static final Pattern FOLD = Pattern.compile("\r?\n[ \t]+");
  private static final Pattern LINE_END = Pattern.compile("\r?\n");
  private static final Pattern STATUS_LINE =
      Pattern.compile("RTSP/\\d\\.\\d[ \\t]++(\\d{3})(?:\\D.*)?", Pattern.DOTALL);
  private static final Pattern REQUEST_LINE =
      Pattern.compile("([\\w-]+) +([^ ]+) +([A-Z]+/\\d\\.\\d) *", Pattern.DOTALL);

  /** Takes interleaved packets. The buffer is valid during the call only. */
  public interface PacketSink {
    void packet(int channel, ByteBuf packet);
  }

  /** A message up to its body. */
  record Head(String startLine, Headers headers, int bodyLength) {
    static Head parse(String text) throws Refusal {
      String[] lines = LINE_END.split(FOLD.matcher(text).replaceAll(" "), 0);
      Headers headers = new Headers();
      for (int i = 1; i < lines.length; i++) {
        int colon = lines[i].indexOf(':');
        if (colon > 0) {
          headers.add(lines[i].substring(0, colon).strip(), lines[i].substring(colon + 1).strip());
        }
      }
      return new Head(lines[0], headers, RtspDecoder.bodyLength(headers));
    }

    Object message(String body) throws Refusal {
      Matcher status = STATUS_LINE.matcher(startLine);
      if (status.matches()) {
        return new Response(Integer.parseInt(status.group(1)), headers, body);
      }
      Matcher request = REQUEST_LINE.matcher(startLine);
      if (request.matches()) {
        return new Request(request.group(1), request.group(2), request.group(3), headers, body);
      }
      throw new Refusal(Refusal.Kind.BAD_REQUEST, "not an RTSP start line: " + startLine);
    }
  }

  private final PacketSink packets;
  private boolean lost;

  /** How far the search for the end of the current head has come. */
  private int searched;

  public RtspDecoder(PacketSink packets) {
    this.packets = packets;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (lost) {
      in.skipBytes(in.readableBytes());
      return;
    }
    byte first = in.getByte(in.readerIndex());
    if (first == '$') {
      decodePacket(in);
    } else if (first == '\r' || first == '\n' || first == ' ' || first == 0) {
      // Some devices end a body with more than its length says.
      in.skipBytes(1);
    } else {
      try {
        decodeMessage(in, out);
      } catch (Refusal refusal) {
        lost = true;
        in.skipBytes(in.readableBytes());
        out.add(refusal);
      }
    }
  }

  private void decodePacket(ByteBuf in) {
    int at = in.readerIndex();
    if (in.readableBytes() >= 4 && in.readableBytes() >= 4 + in.getUnsignedShort(at + 2)) {
      int length = in.getUnsignedShort(at + 2);
      in.skipBytes(4);
      packets.packet(in.getUnsignedByte(at + 1), in.readSlice(length));
    }
  }

  private void decodeMessage(ByteBuf in, List<Object> out) throws Refusal {
    int at = in.readerIndex();
    if (!Character.isLetter(in.getByte(at))) {
      throw new Refusal(Refusal.Kind.BAD_REQUEST, "the bytes are not RTSP");
    }
    int headLength = headLength(in);
    if (headLength < 0) {
      return;
    }
    Head head = Head.parse(in.toString(at, headLength, UTF_8));
    if (in.readableBytes() < headLength + head.bodyLength()) {
      return;
    }
    out.add(head.message(in.toString(at + headLength, head.bodyLength(), UTF_8)));
    in.skipBytes(headLength + head.bodyLength());
    searched = 0;
  }

  /** The length up to and including the empty line, or -1 if that has not come yet. */
  private int headLength(ByteBuf in) throws Refusal {
    int at = in.readerIndex();
    for (; searched < Math.min(in.readableBytes(), MAX_HEAD); searched++) {
      if (searched >= 2 && in.getByte(at + searched) == '\n') {
        byte before = in.getByte(at + searched - 1);
        if (before == '\n' || (before == '\r' && in.getByte(at + searched - 2) == '\n')) {
          return searched + 1;
        }
      }
    }
    if (searched == MAX_HEAD) {
      throw headTooLong();
    }
    return -1;
  }

  static Refusal headTooLong() {
    return new Refusal(
        Refusal.Kind.BAD_REQUEST, "the headers are longer than " + MAX_HEAD + " bytes");
  }

  static boolean isStartLine(String line) {
    return STATUS_LINE.matcher(line).matches() || REQUEST_LINE.matcher(line).matches();
  }

  private static int bodyLength(Headers headers) throws Refusal {
    String length = headers.first("Content-Length").orElse("0");
    if (!length.matches("\\d{1,18}")) {
      throw new Refusal(Refusal.Kind.BAD_REQUEST, "Content-Length is not a number: " + length);
    }
    if (Long.parseLong(length) > MAX_BODY) {
      throw new Refusal(Refusal.Kind.TOO_LARGE, "the body is longer than " + MAX_BODY + " bytes");
    }
    return Integer.parseInt(length);
  }
}
