package org.lamina.media.rtp;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.media.timeline.Take;

class PacketsTest {
  @ParameterizedTest
  @CsvSource({
    "plain, 8060, abcd, abcd",
    "a contributing source, 8160, 00000001abcd, abcd",
    "an extension, 9060, bede000100000000abcd, abcd",
    "padding, a060, abcd0002, abcd",
    "too much padding, a060, abcd00ff,",
    "a cut extension, 9060, bede,",
    "version 1, 4060, abcd,",
    "a sender report, 80c8, abcd,"
  })
  void findsThePayload(String name, String start, String rest, String payload) {
    assertThat(
            RtpPacket.parse(HexFormat.of().parseHex(start + "00".repeat(10) + rest))
                .map(packet -> ByteBufUtil.hexDump(Unpooled.wrappedBuffer(packet.payload()))))
        .as(name)
        .isEqualTo(Optional.ofNullable(payload));
  }

  /** An exclamation mark stands for a reported loss. */
  @ParameterizedTest
  @CsvSource({
    "2, 65534 0 65535 1, 65534 65535 0 1",
    "2, 1 2 2 1 3, 1 2 3",
    "2, 1 3 4 5 2 6, 1 !3 4 5 6",
    "2, 1 3, 1 !3",
    "0, 1 3 2, 1 !3",
    "0, 9000 10 11, 9000 !10 11"
  })
  void resequences(int depth, String arriving, String leaving) {
    List<String> seen = new ArrayList<>();
    Resequencer order =
        new Resequencer(
            depth,
            new SessionNumbers(),
            (packet, afterLoss) -> seen.add((afterLoss ? "!" : "") + packet.sequence()));
    for (String number : arriving.split(" ", 0)) {
      order.accept(Take.packet(Integer.parseInt(number), 0, true, new byte[0]));
    }
    order.flush();
    assertThat(String.join(" ", seen)).isEqualTo(leaving);
  }

  @Property(seed = "14")
  void readsItsOwnReports(@ForAll int packets, @ForAll @IntRange(max = 40) int nameLength) {
    ByteBuf out = Unpooled.buffer();
    Rtcp.writeSenderReport(out, 1, 1_500_000, 2, Integer.toUnsignedLong(packets), 3);
    Rtcp.writeName(out, 1, "n".repeat(nameLength));
    Rtcp.writeBye(out, 1);
    assertThat(ByteBufUtil.hexDump(out, 8, 8)).isEqualTo("83aa7e8180000000");
    assertThat(Rtcp.read(out))
        .isEqualTo(new Rtcp.FromSender(OptionalLong.of(Integer.toUnsignedLong(packets)), true));
    assertThat(Rtcp.read(out.slice(0, out.writerIndex() - 1)).bye()).isFalse();
  }

  @Property(seed = "15", tries = 1000)
  void anyBytesAreReadWithinTheirBounds(
      @ForAll @IntRange(min = 0x80, max = 0xbf) int first, @ForAll byte[] rest) {
    byte[] bytes = ByteBuffer.allocate(1 + rest.length).put((byte) first).put(rest).array();
    RtpPacket.parse(bytes)
        .ifPresent(
            packet ->
                assertThat(packet.payload().limit()).isBetween(0, bytes.length - RtpPacket.HEADER));
    assertThat(
            Rtcp.read(Unpooled.wrappedBuffer(bytes)).packetsSent().isEmpty() || bytes.length >= 28)
        .isTrue();
  }
}
