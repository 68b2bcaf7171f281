package org.lamina.adapter.delivery.rtsp.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.lamina.adapter.delivery.rtsp.congestion.BandwidthProbe.Train;

class ProbeBurstTest {
  private static final int PACKET = 1000;
  private static final double USUAL = 33_000;
  private static final Train LONG = new Train(44_000, 47_000);

  @Test
  void aTrainWithPacketsToSpareLeavesWhole() {
    assertThat(sent(LONG, 100_000, 0)).contains(LONG);
  }

  @Test
  void aTrainThatRunsOutOfPacketsIsShortenedUntilItLeaves() {
    Train sent = sent(LONG, 20_000, 0).orElseThrow();
    assertThat(sent.rate()).isEqualTo(LONG.rate());
    assertThat(sent.bytes()).isBetween(15_000.0, 20_000.0);
  }

  @Test
  void aTrainForWhichPacketsNeverGatherIsShortenedToo() {
    Train leap = new Train(82_000, 60_000);
    assertThat(sent(leap, 20_000, USUAL).orElseThrow().bytes()).isBetween(15_000.0, 30_000.0);
  }

  /**
   * The train that leaves within 20 s, if any.
   *
   * @param most the bytes that can wait; every 1.5 s so many do
   * @param supply the rate at which more come meanwhile
   */
  private static Optional<Train> sent(Train train, int most, double supply) {
    ProbeBurst burst = new ProbeBurst(train, 0);
    double queued = 0;
    for (int step = 0; step < 2000; step++) {
      queued = step % 150 == 0 ? most : Math.min(most, queued + supply / 100);
      if (queued >= PACKET && burst.mayLeave(step / 100.0, (long) queued, USUAL, step % 3 == 0)) {
        queued -= PACKET;
        if (burst.endsWith(PACKET)) {
          return Optional.of(burst.train());
        }
      }
    }
    return Optional.empty();
  }
}
