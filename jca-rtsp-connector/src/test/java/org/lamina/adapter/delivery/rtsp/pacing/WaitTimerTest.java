package org.lamina.adapter.delivery.rtsp.pacing;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.lamina.adapter.api.WaitStats;

/** Times are in milliseconds here. */
class WaitTimerTest {
  private final WaitTimer watch = new WaitTimer(nanos(-100));

  @Test
  void onlyTheFirstKeyFrameEndsTheStartUp() {
    assertThat(watch.read().startupMicros()).isNull();
    watch.opened(nanos(250));
    watch.opened(nanos(2250));
    assertThat(watch.read().startupMicros()).isEqualTo(350_000);
  }

  @Test
  void jitterAtTheEdgeOfAFillIsNoFreeze() {
    for (int due = 0; due < 10_000; due += 40) {
      afterWaiting(due, 7000 + due + due % 440);
    }
    assertThat(watch.read()).isEqualTo(WaitStats.NONE);
  }

  @Test
  void aStallCountsOnceThoughAllLaterFramesAreAsLate() {
    afterWaiting(0, 0);
    for (int due = 40; due < 5000; due += 40) {
      afterWaiting(due, due + 800);
    }
    afterWaiting(5000, 5000 + 800 + 2000);
    assertThat(watch.read()).isEqualTo(new WaitStats(null, 2, 2_800_000, 0, 0));
  }

  @Test
  void framesThatWaitForTheViewersPathAreNoFreeze() {
    afterWaiting(0, 0);
    watch.reached(40_000, nanos(3040));
    afterWaiting(80, 3090);
    assertThat(watch.read().freezes()).isZero();
  }

  @Test
  void aPauseOrASeekIsNoFreeze() {
    afterWaiting(0, 0);
    watch.starved(true);
    watch.stop(0, nanos(30));
    afterWaiting(40, 60_000);
    afterWaiting(80, 60_040);
    assertThat(watch.read().freezes()).isZero();
  }

  @Test
  void aFreezeThatTheViewerLeavesCountsOnce() {
    afterWaiting(0, 0);
    watch.starved(true);
    watch.stop(0, nanos(9000));
    watch.stop(0, nanos(12_000));
    assertThat(watch.read()).isEqualTo(new WaitStats(null, 1, 9_000_000, 0, 0));
  }

  private void afterWaiting(long due, long at) {
    watch.starved(true);
    watch.reached(due * 1000, nanos(at));
  }

  private static long nanos(long millis) {
    return millis * 1_000_000;
  }
}
