package org.lamina.adapter.delivery.rtsp.congestion;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TfrcTest {
  private static final double PACKET = 1200;
  private static final double SECONDS = 4;
  private static final TitleRate TITLE = new TitleRate(20_000, 125_000);

  private final Tfrc tfrc = new Tfrc();
  private final BandwidthProbe probing = new BandwidthProbe();

  @Test
  void theEquationGivesElevenPacketsEachRoundTripAtOnePercent() {
    assertThat(Tfrc.equation(1000, 0.1, 0.01)).isCloseTo(112_332, within(1.0));
  }

  @Test
  void aPathWithoutLossHasNoLimit() {
    IntStream.range(0, 20).forEach(i -> through(200_000));
    assertThat(tfrc.rate()).isInfinite();
  }

  @Test
  void aNarrowLinkIsFoundInOneReportAndThenLosesNothing() {
    assertThat(through(75_000).loss()).isCloseTo(0.4, within(0.01));
    for (int i = 0; i < 50; i++) {
      assertThat(through(75_000).lost()).isZero();
      assertThat(tfrc.rate()).isBetween(65_000.0, 75_000.0);
    }
  }

  @Test
  void aWidenedLinkIsFoundInTwoReports() {
    IntStream.range(0, 5).forEach(i -> through(75_000));
    through(250_000);
    through(250_000);
    assertThat(tfrc.rate()).isGreaterThan(TITLE.whole());
  }

  @Test
  void aLinkThatWidensJustAfterALongTrainFailedIsFoundInTwoReportsToo() {
    through(60_000);
    through(60_000);
    through(250_000);
    assertThat(through(60_000).roundTrip()).isGreaterThan(0.1);
    through(60_000);
    through(250_000);
    through(250_000);
    assertThat(tfrc.rate()).isGreaterThan(TITLE.whole());
  }

  @Test
  void aLinkThatHasWidenedALittleIsFoundToo() {
    IntStream.range(0, 5).forEach(i -> through(50_000));
    IntStream.range(0, 12).forEach(i -> through(100_000));
    assertThat(tfrc.rate()).isBetween(70_000.0, 100_000.0);
  }

  @Test
  void randomLossOnAShortPathLeavesRoomForEveryFrame() {
    for (int i = 0; i < 20; i++) {
      tfrc.report(
          new ReportInterval(SECONDS, 0.97 * TITLE.whole(), PACKET, 400, 12, 0.002, 0),
          false,
          TITLE);
      assertThat(tfrc.rate()).isGreaterThan(10 * TITLE.whole());
    }
  }

  /** Of 3% loss, in 4 packets each round trip, 2.9% are loss events. */
  @Test
  void inAQueueThatOthersFillTheEquationDecides() {
    for (int i = 0; i < 20; i++) {
      double sent = Math.min(tfrc.rate(), TITLE.whole());
      int packets = (int) (sent * SECONDS / PACKET);
      tfrc.report(
          new ReportInterval(
              SECONDS, 0.97 * sent, PACKET, packets, Math.round(0.03f * packets), 0.15, 0.1),
          false,
          TITLE);
    }
    assertThat(tfrc.rate() / Tfrc.equation(PACKET, 0.15, 0.029)).isBetween(0.8, 1.25);
  }

  @Test
  void aQueueThatGrowsWithoutLossIsCongestionToo() {
    tfrc.report(new ReportInterval(SECONDS, 75_000, PACKET, 250, 0, 1.5, 1.5), false, TITLE);
    tfrc.report(new ReportInterval(SECONDS, 75_000, PACKET, 250, 0, 3, 3), false, TITLE);
    assertThat(tfrc.rate()).isBetween(60_000.0, 70_000.0);
  }

  /** One report's worth of sending, with a probe if one is due, through a queue of 100 ms. */
  private ReportInterval through(double capacity) {
    double sent = Math.min(tfrc.rate(), TITLE.whole());
    Optional<BandwidthProbe.Train> train = probing.next(tfrc, TITLE, false);
    train.ifPresent(probing::sent);
    double excess =
        Math.max(0, (sent - capacity) * SECONDS)
            + train.map(t -> Math.max(0, t.bytes() * (1 - capacity / t.rate()))).orElse(0.0);
    double queue = Math.min(0.1, excess / capacity);
    double lost = sent > capacity ? excess : excess - queue * capacity;
    ReportInterval interval =
        new ReportInterval(
            SECONDS,
            sent - lost / SECONDS,
            PACKET,
            (int) (sent * SECONDS / PACKET),
            (int) Math.round(lost / PACKET),
            0.002 + queue,
            queue);
    tfrc.report(interval, probing.isOut(), TITLE);
    probing.judge(interval, true, tfrc);
    return interval;
  }
}
