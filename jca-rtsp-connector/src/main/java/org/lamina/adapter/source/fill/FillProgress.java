package org.lamina.adapter.source.fill;

import java.util.concurrent.Executor;
import org.lamina.adapter.api.FillListener;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.api.Trouble;
import org.lamina.media.time.Landmark;
import org.lamina.media.timeline.TimestampLeap;
import org.lamina.media.title.Caching;

/**
 * Tells the beans how one fill is going.
 *
 * @param calls runs the fill's calls in order, off its event loop
 */
record FillProgress(FillOrder order, Executor calls, FillListener beans) {
  /** Goes on once the beans have heard, since they may stop the fill or clear the link for it. */
  void described(long statedBitsPerSecond, Runnable then) {
    calls.execute(() -> beans.fillDescribed(order.id(), statedBitsPerSecond));
    calls.execute(then);
  }

  void allowed(Caching caching) {
    calls.execute(() -> beans.fillAllowed(order.id(), caching));
  }

  void measured(FillTraffic traffic) {
    calls.execute(() -> beans.fillMeasured(order.id(), traffic));
  }

  void reached(Landmark blockStart) {
    calls.execute(() -> beans.fillReached(order.id(), blockStart));
  }

  void held() {
    calls.execute(() -> beans.blockHeld(order.id()));
  }

  void spoilt(Landmark blockStart) {
    calls.execute(() -> beans.blockDamaged(order.id(), blockStart));
  }

  void leapt(TimestampLeap leap) {
    calls.execute(() -> beans.fillJumped(order.id(), leap.from(), leap.to()));
  }

  void troubled(Trouble.Kind kind, String cause) {
    calls.execute(() -> beans.troubled(order.title().name(), new Trouble(kind, cause)));
  }

  void ended(FillOutcome outcome) {
    calls.execute(() -> beans.fillEnded(order.id(), outcome));
  }
}
