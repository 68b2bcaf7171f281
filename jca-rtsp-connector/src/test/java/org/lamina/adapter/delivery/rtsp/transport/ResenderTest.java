package org.lamina.adapter.delivery.rtsp.transport;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lamina.media.frame.Frame;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.timeline.Film;
import org.lamina.media.timeline.Take;

class ResenderTest {
  private static final Film FILM = new Film(25, 1, false, false, 0, Film.LENGTH);
  private static final Route.Stream PLAIN = new Route.Stream(0, 7, 65_534, null);

  /** A key frame, a reference picture and a non-reference one, of two packets each. */
  private final List<Frame> frames =
      Take.WHOLE.stored(FILM).get(0).footage().frames().subList(0, 3);

  @Test
  void lowerLayersGoFirstWithTheViewersOwnNumbers() {
    Resender resender = sent();
    IntStream.of(3, 0, 65_535).forEach(sequence -> resender.ask(PLAIN, sequence, 0, 0.1, 0));
    List<RtpPacket> again = drain(resender, 0, 0);
    assertThat(again).extracting(RtpPacket::sequence).containsExactly(65_535, 0, 3);
    assertThat(again).extracting(RtpPacket::timestamp).containsExactly(0, 1000, 2000);
    assertThat(again).extracting(RtpPacket::ssrc).containsOnly(7);
    assertThat(again.get(0).payload()).isEqualTo(frames.get(0).packets().get(1).payload());
  }

  @Test
  void aRetransmissionHasItsOwnStreamAndTheOriginalNumber() {
    Resender resender = sent();
    resender.ask(new Route.Stream(0, 7, 65_534, 127), 65_535, 0, 0.1, 0);
    RtpPacket again = drain(resender, 0, 0).get(0);
    assertThat(again.array()[1]).isEqualTo((byte) 0xff);
    assertThat(again.ssrc()).isNotEqualTo(7);
    assertThat(again.payload().getShort(0)).isEqualTo((short) 65_535);
    assertThat(again.payload().position(2)).isEqualTo(frames.get(0).packets().get(1).payload());
  }

  @Test
  void aPacketIsRepeatedAtMostOnceEachRoundTrip() {
    Resender resender = sent();
    for (double now : new double[] {0, 0.05, 0.09, 0.11}) {
      assertThat(resender.ask(PLAIN, 0, now, 0.1, 0)).isEqualTo(now == 0);
      drain(resender, now, 0);
    }
    assertThat(resender.count()).isEqualTo(2);
  }

  @Test
  void aHastyPlayerHasToKeepAsking() {
    Resender resender = sent();
    assertThat(resender.ask(PLAIN, 0, 0, 0, 0.07)).isFalse();
    assertThat(resender.isWaiting()).isFalse();
    assertThat(resender.ask(PLAIN, 0, 0.05, 0, 0.07)).isFalse();
    assertThat(resender.ask(PLAIN, 0, 0.1, 0, 0.07)).isTrue();
    assertThat(drain(resender, 0.1, 0)).hasSize(1);
  }

  @Test
  void whatWouldArriveTooLateIsNotSent() {
    Resender resender = sent();
    resender.ask(PLAIN, 65_534, 0, 0.2, 0);
    resender.ask(PLAIN, 0, 0, 0.2, 0);
    assertThat(drain(resender, 0, 1_950_000)).extracting(RtpPacket::sequence).containsExactly(0);
  }

  @Test
  void aBlockStaysOpenWhileItsFramesCanBeAskedForAndIsNotReadAfterwards() {
    Resender resender = sent();
    AtomicInteger releases = new AtomicInteger();
    resender.afterwards(releases::incrementAndGet);
    resender.expire(2_050_000);
    assertThat(releases).hasValue(0);
    resender.ask(PLAIN, 0, 0, 0, 0);
    resender.expire(Long.MAX_VALUE);
    assertThat(releases).hasValue(1);
    assertThat(drain(resender, 0, 0)).isEmpty();
  }

  private Resender sent() {
    Resender resender = new Resender(FILM.tracks());
    IntStream.range(0, 3)
        .forEach(i -> resender.remember(frames.get(i), 65_534 + 2 * i, 2, 1000 * i));
    return resender;
  }

  private static List<RtpPacket> drain(Resender resender, double now, long clock) {
    List<RtpPacket> packets = new ArrayList<>();
    for (ByteBuf next; (next = resender.next(now, clock, 100_000)) != null; next.release()) {
      packets.add(
          RtpPacket.parse(ByteBufUtil.getBytes(next.skipBytes(Frame.FRAMING))).orElseThrow());
    }
    return packets;
  }
}
