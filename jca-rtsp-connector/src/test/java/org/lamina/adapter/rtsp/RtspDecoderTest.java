package org.lamina.adapter.rtsp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.lamina.media.Refusal;

class RtspDecoderTest {
  private static final String STREAM =
      "\r\nPLAY rtsp://n/o/é RTSP/1.0\r\nCSeq: 1\r\n\r\n"
          + "$\1\0\4\r\n\r\n"
          + "RTSP/1.0 200 Fine\ncseq:\n 2\nContent-Length: 4\n\n$é\n"
          + "$\2\0\0"
          + "$\3\43\50"
          + "x".repeat(9000)
          + "RTSP/1.0 454\r\nCSeq: 3\r\n\r\n";

  @Property(seed = "9")
  void anySplitGivesTheSameMessages(@ForAll List<@IntRange(min = 1, max = 40) Integer> sizes) {
    assertThat(decode(STREAM.getBytes(UTF_8), sizes))
        .containsExactly(
            "PLAY rtsp://n/o/é 1",
            "1: 4 bytes",
            "200 2 $é\n",
            "2: 0 bytes",
            "3: 9000 bytes",
            "454 3 ");
  }

  @Property(seed = "10", tries = 1000)
  void damageIsRefusedOnceAtMost(@ForAll @IntRange(max = 110) int at, @ForAll byte[] noise) {
    byte[] bytes = STREAM.getBytes(UTF_8);
    System.arraycopy(noise, 0, bytes, at, Math.min(noise.length, 4));
    List<String> seen = decode(bytes, List.of(at + 1));
    assertThat(seen.subList(0, Math.max(0, seen.size() - 1)))
        .noneMatch(line -> line.startsWith("refused"));
  }

  static Stream<Arguments> unreadable() {
    return Stream.of(
        arguments("\26\3\1", 400),
        arguments("hello\r\n\r\n", 400),
        arguments("PLAY * RTSP/1.0\r\nContent-Length: -1\r\n\r\n", 400),
        arguments("PLAY * RTSP/1.0\r\nContent-Length: 262145\r\n\r\n", 413),
        arguments("PLAY * RTSP/1.0\r\nA: " + "a".repeat(RtspDecoder.MAX_HEAD), 400));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("unreadable")
  void nothingIsReadAfterARefusal(String text, int status) {
    assertThat(decode((text + STREAM).getBytes(UTF_8), List.of(5)))
        .containsExactly("refused " + status);
  }

  @Test
  void readsWhatItWrites() {
    ByteBuf bytes =
        Unpooled.wrappedBuffer(
            new Response(200, new Headers(), "é").encode(Optional.of("5")),
            Interleaved.frame(255, Unpooled.wrappedBuffer(new byte[65535])),
            new Request("OPTIONS", "*", new Headers().add("CSeq", 6)).encode());
    assertThat(decode(ByteBufUtil.getBytes(bytes), List.of()))
        .containsExactly("200 5 é", "255: 65535 bytes", "OPTIONS * 6");
  }

  private static List<String> decode(byte[] bytes, List<Integer> sizes) {
    List<String> seen = new ArrayList<>();
    EmbeddedChannel channel =
        new EmbeddedChannel(
            new RtspDecoder(
                (number, packet) -> seen.add(number + ": " + packet.readableBytes() + " bytes"))) {
          @Override
          protected void handleInboundMessage(Object message) {
            seen.add(summary(message));
          }
        };
    ByteBuf rest = Unpooled.wrappedBuffer(bytes);
    sizes.forEach(
        size -> channel.writeInbound(rest.readBytes(Math.min(size, rest.readableBytes()))));
    channel.writeInbound(rest);
    channel.finishAndReleaseAll();
    return seen;
  }

  private static String summary(Object message) {
    if (message instanceof Request request) {
      return request.method()
          + " "
          + request.url()
          + " "
          + request.headers().first("CSeq").orElse("");
    }
    return message instanceof Response response
        ? response.status()
            + " "
            + response.headers().first("CSeq").orElse("")
            + " "
            + response.body()
        : "refused " + RtspStatus.of((Refusal) message);
  }
}
