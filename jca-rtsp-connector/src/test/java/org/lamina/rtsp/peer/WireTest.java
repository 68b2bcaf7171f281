package org.lamina.rtsp.peer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.UnpooledByteBufAllocator;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.rtsp.api.BlockId;
import org.lamina.rtsp.api.SegmentId;
import org.lamina.rtsp.message.Headers;

/**
 * Version 1 on the wire. The signatures were worked out from docs/cooperation.md with Python's
 * hmac.
 */
class WireTest {
  private static final Greeting TAKER = new Greeting("a".repeat(32), "b".repeat(32));
  private static final Greeting GIVER = new Greeting("c".repeat(32), "d".repeat(32));
  private static final Seal SEAL = new Seal("secret", TAKER, GIVER);

  @Test
  void theKindsOfRequest() {
    assertThat(Stream.of(Kind.values()).map(Kind::name))
        .contains("HELLO", "PROOF", "PING", "QUERY", "FETCH", "DESCRIBE");
    for (Kind kind : Kind.values()) {
      assertThat(Kind.of(kind.request(1, "", new Headers()))).contains(kind);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "PROOF, e655b8d869be5f525363bcee5e3504a89bac12d813ce7b36978a96bb79720777",
    "PING, 764aeeb427cb6a1a7612bda4930f8b72cc4650708adb5803007e422709b3d6f7"
  })
  void aRequestWithNoBody(Kind kind, String signature) {
    assertThat(text(kind.request(2, "", SEAL.onRequest(2, kind, "")).encode()))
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
            text(Kind.DESCRIBE.request(7, body, SEAL.onRequest(7, Kind.DESCRIBE, body)).encode()))
        .isEqualTo(
            """
            GET_PARAMETER * RTSP/1.0\r
            CSeq: 7\r
            Lamina-Message: DESCRIBE\r
            Content-Type: text/parameters\r
            Lamina-Mac: ceb74f4678386b3f10a32b56fa0699ae1a49d7cdf30213d7c31a9388ebd5ea17\r
            Content-Length: 21\r
            \r
            title: videos/a.mp4\r
            """);
  }

  @Test
  void theSignaturesOfAnAnswerASegmentAndAPass() {
    assertThat(SEAL.onAnswer(7, 200, "coming: \r\n").first("Lamina-Mac"))
        .contains("d2693ecd1d59bb28a1c3c9a539fadbda45e5bfdc44d3c46f9fa2c61ebb90b355");
    assertThat(HexFormat.of().formatHex(SEAL.onSegment(UTF_8.encode("LSEG"))))
        .isEqualTo("37755fdb5c91bc5c29076549610c586297b14cd00b5a54f64901257a253d11cd");
    assertThat(SEAL.pass())
        .isEqualTo("af446b918bc56b2443799456059a679568a8de887442ce84e5c84cfb52d30f64");
  }

  @Test
  void aSignatureHoldsForOneMessageOnOneConnection() {
    Headers expected = SEAL.onRequest(2, Kind.PING, "");

    assertThat(Seal.agree(expected, new Seal("secret", TAKER, GIVER).onRequest(2, Kind.PING, "")))
        .isTrue();
    assertThat(
            List.of(
                new Headers(),
                SEAL.onRequest(3, Kind.PING, ""),
                SEAL.onRequest(2, Kind.PROOF, ""),
                SEAL.onRequest(2, Kind.PING, "x"),
                SEAL.onAnswer(2, 200, ""),
                new Seal("another", TAKER, GIVER).onRequest(2, Kind.PING, ""),
                new Seal("secret", GIVER, TAKER).onRequest(2, Kind.PING, ""),
                new Seal("secret", TAKER, Greeting.from(GIVER.node())).onRequest(2, Kind.PING, "")))
        .noneMatch(given -> Seal.agree(expected, given));
  }

  @Test
  void aPieceOfASegment() {
    Chunk chunk = new Chunk(new SegmentId(new BlockId(new UUID(1, 2), 3), 1), 5, 2);
    ByteBuf packet =
        chunk.frame(new UnpooledByteBufAllocator(false), new byte[] {10, 11, 12, 13, 14}, 2);

    assertThat(ByteBufUtil.hexDump(packet))
        .isEqualTo(
            "2400001f" // channel, length
                + "000000000000000100000000000000020000000301" // edition, block, layer
                + "00000005000000020c0d"); // total, offset, piece
    assertThat(Chunk.read(packet.skipBytes(4))).isEqualTo(chunk);
    assertThat(ByteBufUtil.hexDump(packet)).isEqualTo("0c0d");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Chunk.read(packet))
        .withMessageContaining("too short");
    packet.release();
  }

  private static String text(ByteBuf message) {
    return message.toString(UTF_8);
  }
}
