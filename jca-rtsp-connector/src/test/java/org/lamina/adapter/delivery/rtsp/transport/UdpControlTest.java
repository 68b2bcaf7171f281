package org.lamina.adapter.delivery.rtsp.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayDeque;
import java.util.Deque;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.adapter.delivery.rtsp.congestion.BandwidthProbe.Train;
import org.lamina.adapter.delivery.rtsp.congestion.TitleRate;
import org.lamina.media.timeline.Film;

/** A viewer that sends no reports, as GStreamer while it has packets to ask for. */
class UdpControlTest {
  private static final int PACKET = 1000;
  private static final double STEP = 0.01;
  private static final double LINK = 80_000;
  private static final TitleRate TITLE = new TitleRate(20_000, 135_000);

  private record Loss(int sequence, double at) {}

  private final SendTimes sendTimes =
      new SendTimes(new Film(25, 1, false, false, 0, Film.LENGTH).tracks());
  private final UdpControl control = new UdpControl(sendTimes, 0.001);
  private final Deque<Loss> unasked = new ArrayDeque<>();
  private double now;
  private double toSend;
  private double room;
  private int sequence;

  UdpControlTest() {
    sendTimes.setUp(new Route.Stream(0, 7, 0, null));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.3, 0.6, 0.9})
  void lateRequestsDoNotPutTheRateAboveTheLink(double delay) {
    play(14, LINK, delay);
    assertThat(control.rate()).isBetween(0.8 * LINK, 0.95 * LINK);
  }

  @Test
  void aFirstTrainIsRepeatedOnlyUntilItLosesAPacket() {
    play(14, LINK, 0.3);
    Train train = control.dueTrain(now, TITLE);
    control.probeSent(now, train);
    assertThat(control.dueTrain(now + 2, TITLE)).isEqualTo(train);
    control.missed(sendTimes.main(), sequence - 1);
    assertThat(control.dueTrain(now + 2, TITLE)).isNull();
  }

  @Test
  void whatATrainLosesLeavesTheRateAsItWas() {
    play(12, LINK, 0.3);
    double before = control.rate();
    overflowWithATrain();
    assertThat(control.loss()).isGreaterThan(0.1);
    assertThat(control.rate()).isCloseTo(before, withinPercentage(1));
  }

  @Test
  void lossThatOutlastsATrainSoonLowersTheRate() {
    play(12, LINK, 0.3);
    double link = 0.93 * control.rate();
    overflowWithATrain();
    play(4, link, 0.3);
    assertThat(control.rate()).isLessThan(link);
  }

  private void overflowWithATrain() {
    for (int i = 0; i < 60; i++) {
      send(i < 25);
    }
    toSend -= 60 * PACKET;
    control.probeSent(now, new Train(2.5 * control.rate(), 60 * PACKET));
    while (control.awaitsProbe()) {
      play(STEP, LINK, 0.3);
    }
  }

  private void play(double seconds, double link, double delay) {
    for (long step = Math.round(seconds / STEP); step > 0; step--) {
      now += STEP;
      room = Math.min(3 * PACKET, room + link * STEP);
      double rate = Math.min(control.rate(), TITLE.whole());
      for (toSend += rate * STEP; toSend >= PACKET; toSend -= PACKET) {
        boolean arrives = room >= PACKET;
        room -= arrives ? PACKET : 0;
        send(arrives);
      }
      while (!unasked.isEmpty() && unasked.element().at() + delay <= now) {
        control.missed(sendTimes.main(), unasked.remove().sequence());
      }
      // It also asks for packets that are merely late.
      control.asked(now, sendTimes.main(), sequence);
      control.tick(now, STEP, rate, TITLE);
    }
  }

  private void send(boolean arrives) {
    sendTimes.note(0, PACKET, now, false);
    if (!arrives) {
      unasked.add(new Loss(sequence, now));
    }
    sequence++;
  }
}
