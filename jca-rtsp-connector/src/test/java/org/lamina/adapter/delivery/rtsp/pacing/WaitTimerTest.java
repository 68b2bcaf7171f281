package org.lamina.adapter.delivery.rtsp.pacing;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.lamina.adapter.api.WaitStats;

/** Times are in milliseconds here. */
class WaitTimerTest {
  private final WaitTimer timer = new WaitTimer(nanos(-100));

  @Test
  void onlyTheFirstKeyFrameEndsTheStartUp() {
    assertThat(timer.read().startupMicros()).isNull();
    timer.opened(nanos(250));
    timer.opened(nanos(2250));
    assertThat(timer.read().startupMicros()).isEqualTo(350_000);
  }

  @Test
  void jitterAtTheEdgeOfAFillIsNoFreeze() {
    for (int due = 0; due < 10_000; due += 40) {
      afterWaiting(due, 7000 + due + due % 440);
    }
    assertThat(timer.read()).isEqualTo(WaitStats.NONE);
  }

  @Test
  void aStallCountsOnceThoughAllLaterFramesAreAsLate() {
    afterWaiting(0, 0);
    for (int due = 40; due < 5000; due += 40) {
      afterWaiting(due, due + 800);
    }
    afterWaiting(5000, 5000 + 800 + 2000);
    assertThat(timer.read()).isEqualTo(new WaitStats(null, 2, 2_800_000, 0, 0));
  }

  @Test
  void framesThatWaitForTheViewersPathAreNoFreeze() {
    afterWaiting(0, 0);
    timer.reached(40_000, nanos(3040));
    afterWaiting(80, 3090);
    assertThat(timer.read().freezes()).isZero();
  }

  @Test
  void aPauseOrASeekIsNoFreeze() {
    afterWaiting(0, 0);
    timer.starved(true);
    timer.stop(0, nanos(30));
    afterWaiting(40, 60_000);
    afterWaiting(80, 60_040);
    assertThat(timer.read().freezes()).isZero();
  }

  @Test
  void aFreezeThatTheViewerLeavesCountsOnce() {
    afterWaiting(0, 0);
    timer.starved(true);
    timer.stop(0, nanos(9000));
    timer.stop(0, nanos(12_000));
    assertThat(timer.read()).isEqualTo(new WaitStats(null, 1, 9_000_000, 0, 0));
  }

  private void afterWaiting(long due, long at) {
    timer.starved(true);
    timer.reached(due * 1000, nanos(at));
  }

  private static long nanos(long millis) {
    return millis * 1_000_000;
  }
}
