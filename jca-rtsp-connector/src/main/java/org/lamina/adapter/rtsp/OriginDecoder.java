package org.lamina.adapter.rtsp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.lamina.media.Refusal;

/**
 * Splits an origin's bytes as {@link RtspDecoder} does, and passes over stray bytes between its
 * messages and packets. Packets may also stand between the lines of a message. An origin that does
 * not begin with RTSP is refused at once.
 *
 * <p>Limits: those of {@link RtspDecoder}, and {@value #MAX_STRAY} stray bytes in a row.
 */
public final class OriginDecoder extends ByteToMessageDecoder {
  static final int MAX_STRAY = 1 << 20;

  private static final List<String> OPENINGS =
      List.of(
          "RTSP/",
          "ANNOUNCE ",
          "DESCRIBE ",
          "GET_PARAMETER ",
          "OPTIONS ",
          "PAUSE ",
          "PING ",
          "PLAY ",
          "PLAY_NOTIFY ",
          "RECORD ",
          "REDIRECT ",
          "SET_PARAMETER ",
          "SETUP ",
          "TEARDOWN ");

  private final PacketFinder finder;
  private final RtspDecoder.PacketSink packets;

  /** The lines of the message being read. */
  private final StringBuilder head = new StringBuilder();

  /** Set once the head is whole. */
  private RtspDecoder.@Nullable Head whole;

  /** The offset in the connection of the first unread byte. */
  private long position;

  /** How many bytes of the present line are known not to end it. */
  private int searched;

  private int stray;
  private boolean spokeRtsp;
  private boolean lost;

  /**
   * @param channels says which interleaved channels are in use
   */
  public OriginDecoder(IntPredicate channels, RtspDecoder.PacketSink packets) {
    this.packets = packets;
    finder = new PacketFinder(channels);
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    int before = in.readerIndex();
    try {
      if (!lost) {
        step(in, out);
      }
    } catch (Refusal refusal) {
      lost = true;
      out.add(refusal);
    }
    if (lost) {
      in.skipBytes(in.readableBytes());
    }
    position += in.readerIndex() - before;
  }

  private void step(ByteBuf in, List<Object> out) throws Refusal {
    if (whole != null) {
      body(whole, in, out);
    } else if (in.getByte(in.readerIndex()) == '$' && spokeRtsp) {
      packet(in);
    } else if (head.isEmpty()) {
      startLine(in);
    } else {
      headerLine(in, out);
    }
  }

  private void packet(ByteBuf in) throws Refusal {
    int length = finder.length(in, position);
    if (length == PacketFinder.NONE) {
      passOver(in, 1);
    } else if (length != PacketFinder.UNKNOWN) {
      int channel = in.getUnsignedByte(in.readerIndex() + 1);
      stray = 0;
      packets.packet(channel, in.skipBytes(4).readSlice(length));
    }
  }

  private void startLine(ByteBuf in) throws Refusal {
    int at = in.readerIndex();
    byte first = in.getByte(at);
    if (spokeRtsp ? !mayOpenAMessage(in) : first == 0 || Character.isWhitespace(first)) {
      passOver(in, 1);
      return;
    }
    if (!Character.isLetter(first)) {
      throw new Refusal(Refusal.Kind.BAD_REQUEST, "the bytes are not RTSP");
    }
    for (; searched < in.readableBytes(); searched++) {
      int next = in.getUnsignedByte(at + searched);
      if ((next < ' ' && next != '\r' && next != '\t') || searched == RtspDecoder.MAX_HEAD) {
        startLine(in, in.toString(at, searched, UTF_8).strip(), next == '\n');
        return;
      }
    }
  }

  private void startLine(ByteBuf in, String line, boolean ended) throws Refusal {
    int length = searched;
    searched = 0;
    if (ended && RtspDecoder.isStartLine(line)) {
      head.append(line).append('\n');
      in.skipBytes(length + 1);
    } else if (spokeRtsp) {
      passOver(in, length - 1); // The last byte may be a packet's dollar sign.
    } else {
      throw new Refusal(Refusal.Kind.BAD_REQUEST, "not an RTSP start line: " + line);
    }
  }

  private void headerLine(ByteBuf in, List<Object> out) throws Refusal {
    int length =
        in.bytesBefore(in.readerIndex() + searched, in.readableBytes() - searched, (byte) '\n');
    searched = length < 0 ? in.readableBytes() : searched + length + 1;
    if (head.length() + searched > RtspDecoder.MAX_HEAD) {
      throw RtspDecoder.headTooLong();
    }
    if (length >= 0) {
      String line = in.readCharSequence(searched, UTF_8).toString();
      searched = 0;
      if (line.equals("\n") || line.equals("\r\n")) {
        whole = RtspDecoder.Head.parse(head.toString());
        body(whole, in, out);
      } else {
        head.append(line);
      }
    }
  }

  private void body(RtspDecoder.Head parsed, ByteBuf in, List<Object> out) throws Refusal {
    if (in.readableBytes() >= parsed.bodyLength()) {
      out.add(parsed.message(in.readCharSequence(parsed.bodyLength(), UTF_8).toString()));
      head.setLength(0);
      whole = null;
      stray = 0;
      spokeRtsp = true;
    }
  }

  private void passOver(ByteBuf in, int count) throws Refusal {
    in.skipBytes(count);
    searched = 0;
    stray += count;
    if (stray > MAX_STRAY) {
      throw new Refusal(
          Refusal.Kind.BAD_REQUEST,
          "more than " + MAX_STRAY + " bytes in a row are neither RTSP nor RTP");
    }
  }

  /** Whether the bytes that have come agree with the opening of a message. */
  private static boolean mayOpenAMessage(ByteBuf in) {
    for (String opening : OPENINGS) {
      int length = Math.min(opening.length(), in.readableBytes());
      int same = 0;
      while (same < length && in.getByte(in.readerIndex() + same) == opening.charAt(same)) {
        same++;
      }
      if (same == length) {
        return true;
      }
    }
    return false;
  }
}
