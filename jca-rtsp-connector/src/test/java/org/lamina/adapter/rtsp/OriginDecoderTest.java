package org.lamina.adapter.rtsp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.media.Refusal;

/** Each character of a text stands for one byte. */
class OriginDecoderTest {
  private static final String ANSWER = "RTSP/1.0 200 OK\r\nCSeq: 1\r\n\r\n";
  private static final String MEDIA = "$\0\0\20\200\140\0\1\0\0\0\0SSR$$\0\r\n";
  private static final String BYE = "$\1\0\10\201\313\0\1SSR$";
  private static final String ANNOUNCE = "ANNOUNCE * RTSP/1.0\nCSeq: 2\nContent-Length: 3\n\n$\0a";

  @Provide
  Arbitrary<String> stray() {
    return Arbitraries.oneOf(
            Arbitraries.strings().withCharRange((char) 0, (char) 255).ofMaxLength(9),
            Arbitraries.of(
                "$", "$\0", "$\0\377\377", "$\7\0\20\200", "\n", "RTSP/", "PLAY ", "junk\n"))
        .list()
        .ofMaxSize(4)
        .map(
            parts ->
                String.join("", parts).replace("PLAY ", "PLAY \n").replace("RTSP/", "RTSP/\1"));
  }

  @Property(seed = "31", tries = 2000)
  void strayBytesChangeNothing(
      @ForAll("stray") String stray, @ForAll @IntRange(min = 1, max = 60) int size) {
    assertThat(
            decode(String.join(stray, ANSWER + MEDIA, MEDIA, ANNOUNCE, MEDIA, ANSWER, BYE), size))
        .containsExactly("200 1", "0: 16", "0: 16", "ANNOUNCE $\0a", "0: 16", "200 1", "1: 8");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$\0\377\377\200\140",
        "$\0\0\30\200\140abcdefghij",
        "$\1\1\0\200\310",
        "RTSP/1.",
        "PLAY "
      })
  void aFalseStartSwallowsNoPacket(String stray) {
    for (int size : List.of(1, 1000)) {
      assertThat(decode(ANSWER + MEDIA + stray + MEDIA + MEDIA, size))
          .containsExactly("200 1", "0: 16", "0: 16", "0: 16");
    }
  }

  @Test
  void aPacketOfANewSourceIsTaken() {
    assertThat(decode(ANSWER + MEDIA + MEDIA.replace("SSR$", "NEW!"), 3))
        .containsExactly("200 1", "0: 16", "0: 16");
  }

  @Test
  void packetsMayStandBetweenTheLinesOfAnAnswer() {
    assertThat(decode(ANSWER + "RTSP/1.0\t200OK\r\n" + MEDIA + "CSeq: 2\r\n" + MEDIA + "\r\n", 5))
        .containsExactly("200 1", "0: 16", "0: 16", "200 2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"HTTP/1.1 400 Bad Request\r\n", "\25\3\1", "SSH-2.0\r\n"})
  void anotherProtocolIsRefusedAtOnce(String text) {
    assertThat(decode(text + ANSWER, 4)).containsExactly("refused");
  }

  @Test
  void endlessStrayBytesAndHeadersAreRefused() {
    assertThat(decode(ANSWER + "x".repeat(OriginDecoder.MAX_STRAY + 1) + MEDIA, 9000))
        .containsExactly("200 1", "refused");
    assertThat(decode("RTSP/1.0 200 OK\n" + "A: b\n".repeat(RtspDecoder.MAX_HEAD), 9000))
        .containsExactly("refused");
  }

  private static List<String> decode(String text, int size) {
    List<String> seen = new ArrayList<>();
    var decoder =
        new OriginDecoder(
            number -> number < 2,
            (number, packet) -> seen.add(number + ": " + packet.readableBytes()));
    EmbeddedChannel channel =
        new EmbeddedChannel(decoder) {
          @Override
          protected void handleInboundMessage(Object message) {
            seen.add(summary(message));
          }
        };
    for (int at = 0; at < text.length(); at += size) {
      channel.writeInbound(
          Unpooled.copiedBuffer(
              text.substring(at, Math.min(text.length(), at + size)), ISO_8859_1));
    }
    List<String> beforeTheEnd = List.copyOf(seen);
    channel.finishAndReleaseAll();
    return beforeTheEnd;
  }

  private static String summary(Object message) {
    if (message instanceof Response response) {
      return response.status() + " " + response.headers().first("CSeq").orElse("");
    }
    return message instanceof Refusal
        ? "refused"
        : ((Request) message).method() + " " + ((Request) message).body();
  }
}
