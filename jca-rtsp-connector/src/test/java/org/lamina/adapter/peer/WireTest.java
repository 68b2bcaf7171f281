package org.lamina.adapter.peer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.UnpooledByteBufAllocator;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.media.block.BlockId;
import org.lamina.media.block.SegmentId;

/**
 * Version 1 on the wire. The signatures were worked out from docs/internals/formats.md with
 * Python's hmac.
 */
class WireTest {
  private static final PeerGreeting CLIENT = new PeerGreeting("a".repeat(32), "b".repeat(32));
  private static final PeerGreeting SERVER = new PeerGreeting("c".repeat(32), "d".repeat(32));
  private static final String SHOWN = "e".repeat(64);
  private static final ConnectionKey KEY = new ConnectionKey("secret", CLIENT, SERVER, SHOWN);

  @Test
  void theKindsOfRequest() {
    assertThat(Stream.of(PeerMethod.values()).map(PeerMethod::name))
        .contains("HELLO", "PROOF", "PING", "QUERY", "FETCH", "DESCRIBE");
    for (PeerMethod kind : PeerMethod.values()) {
      assertThat(PeerMethod.of(kind.request(1, "", new Headers()))).contains(kind);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "PROOF, 9b9e3f5a169b16aefa7f2a917598ee3b2599e204697a9655b480005e135ad1d1",
    "PING, b5f2d02e0bc7b22a64a4daf2797e249e40bfa57f20dd65e11e7652adca4a124b"
  })
  void aRequestWithNoBody(PeerMethod kind, String signature) {
    assertThat(text(kind.request(2, "", KEY.onRequest(2, kind, "")).encode()))
        .isEqualTo(
            """
            GET_PARAMETER * RTSP/1.0\r
            CSeq: 2\r
            Lamina-Message: %s\r
            Content-Type: text/parameters\r
            Lamina-Mac: %s\r
            \r
            """
                .formatted(kind, signature));
  }

  @Test
  void aRequestWithABody() {
    String body = "title: videos/a.mp4\r\n";

    assertThat(
            text(
                PeerMethod.DESCRIBE
                    .request(7, body, KEY.onRequest(7, PeerMethod.DESCRIBE, body))
                    .encode()))
        .isEqualTo(
            """
            GET_PARAMETER * RTSP/1.0\r
            CSeq: 7\r
            Lamina-Message: DESCRIBE\r
            Content-Type: text/parameters\r
            Lamina-Mac: 05cb18a7aeabafe9c5d2ca4b7f29e6211a8365b8545d75ec212c64845927a9fd\r
            Content-Length: 21\r
            \r
            title: videos/a.mp4\r
            """);
  }

  @Test
  void theSignaturesOfAnAnswerAndAPass() {
    assertThat(KEY.onAnswer(7, 200, "coming: \r\n").first("Lamina-Mac"))
        .contains("ffc5a7c1189aca0178bc236a8e5abe3ea0586a9eac775554657b7bdf496de3a6");
    assertThat(KEY.pass())
        .isEqualTo("9967cb5370b9837999b8e7fec54be3711162ba1dd7fb74dbd5f1ebbc414e2d37");
  }

  @Test
  void aSignatureHoldsForOneMessageOnOneConnection() {
    Headers expected = KEY.onRequest(2, PeerMethod.PING, "");

    assertThat(
            ConnectionKey.agree(
                expected,
                new ConnectionKey("secret", CLIENT, SERVER, SHOWN)
                    .onRequest(2, PeerMethod.PING, "")))
        .isTrue();
    assertThat(
            List.of(
                new Headers(),
                KEY.onRequest(3, PeerMethod.PING, ""),
                KEY.onRequest(2, PeerMethod.PROOF, ""),
                KEY.onRequest(2, PeerMethod.PING, "x"),
                KEY.onAnswer(2, 200, ""),
                new ConnectionKey("secret", CLIENT, SERVER, "f".repeat(64))
                    .onRequest(2, PeerMethod.PING, ""),
                new ConnectionKey("another", CLIENT, SERVER, SHOWN)
                    .onRequest(2, PeerMethod.PING, ""),
                new ConnectionKey("secret", SERVER, CLIENT, SHOWN)
                    .onRequest(2, PeerMethod.PING, ""),
                new ConnectionKey("secret", CLIENT, PeerGreeting.from(SERVER.node()), SHOWN)
                    .onRequest(2, PeerMethod.PING, "")))
        .noneMatch(given -> ConnectionKey.agree(expected, given));
  }

  @Test
  void aPieceOfASegment() {
    SegmentChunk chunk = new SegmentChunk(new SegmentId(new BlockId(new UUID(1, 2), 3), 1), 5, 2);
    ByteBuf packet =
        chunk.frame(
            new UnpooledByteBufAllocator(false),
            ByteBuffer.wrap(new byte[] {10, 11, 12, 13, 14}),
            2);

    assertThat(ByteBufUtil.hexDump(packet))
        .isEqualTo(
            "2400001f" // channel, length
                + "000000000000000100000000000000020000000301" // edition, block, layer
                + "00000005000000020c0d"); // total, offset, piece
    assertThat(SegmentChunk.read(packet.skipBytes(4))).isEqualTo(chunk);
    assertThat(ByteBufUtil.hexDump(packet)).isEqualTo("0c0d");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SegmentChunk.read(packet))
        .withMessageContaining("too short");
    packet.release();
  }

  private static String text(ByteBuf message) {
    return message.toString(UTF_8);
  }
}
