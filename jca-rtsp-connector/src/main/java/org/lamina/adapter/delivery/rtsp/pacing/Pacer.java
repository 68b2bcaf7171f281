package org.lamina.adapter.delivery.rtsp.pacing;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.channel.EventLoop;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.runtime.Async;

/**
 * The tick that one event loop's viewings share. Each is run every {@value #PERIOD_MILLIS} ms, so
 * that it costs one system call for that much media; they are spread over the period's phases.
 */
public final class Pacer {
  public static final int PERIOD_MILLIS = 100;

  /** A request waits for at most one phase of the others' ticks. */
  private static final int PHASES = 10;

  /** Something that is run on the tick. */
  public interface Paced {
    /** Returns false when it wants no more ticks. */
    boolean tick(long nowNanos);
  }

  private final EventLoop loop;
  private final List<List<Paced>> phases =
      Stream.<List<Paced>>generate(ArrayList::new).limit(PHASES).toList();
  private int phase;
  private @Nullable Future<?> timer;

  public Pacer(EventLoop loop) {
    this.loop = loop;
  }

  /** Call on the loop. */
  public void add(Paced paced) {
    Collections.min(phases, Comparator.comparingInt(List::size)).add(paced);
    if (timer == null) {
      int step = PERIOD_MILLIS / PHASES;
      // An exception would cancel the timer, and with it every viewing of this loop.
      timer = loop.scheduleAtFixedRate(() -> Async.guarded(this::tick), step, step, MILLISECONDS);
    }
  }

  private void tick() {
    phase = (phase + 1) % PHASES;
    long now = System.nanoTime();
    if (phases.get(phase).removeIf(paced -> !paced.tick(now))
        && timer != null
        && phases.stream().allMatch(List::isEmpty)) {
      timer.cancel(false);
      timer = null;
    }
  }
}
