package org.lamina.adapter.delivery.rtsp.congestion;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether a narrow path has widened, without flooding it for a whole report interval. A
 * probe is a short train of ordinary packets above the rate, with a sender report behind it: the
 * round trip of that report shows whether the train has queued. The first train is too short to
 * overflow a usual queue; only if it passes does a longer one follow, and decide.
 */
public final class BandwidthProbe {
  /** So many bytes of media, sent at a rate. */
  public record Train(double rate, double bytes) {
    /** The rate at which it arrived, if its end was delayed by so much. */
    double arriving(double delay) {
      return bytes / (bytes / rate + delay);
    }
  }

  private enum Stage {
    /** A short train, a step above the rate. */
    FIRST,
    /** A long one at the rate for every frame. */
    FULL_RATE,
    /** A long one at the first's rate, or at what the delay of a full-rate train suggests. */
    STEP
  }

  private static final double STEP_GAIN = 1.35;
  private static final double FULL_RATE_GAIN = 2.5;
  private static final double BLIND = 2;
  private static final double LONGER = 3;

  /**
   * A shaper lets the head of a train pass at once, so the rate at which it arrives is too high.
   */
  private static final double ARRIVAL_DISCOUNT = 0.65;

  private static final double LONGEST_SECONDS = 1;

  /** The seconds of queue that a first train builds if nothing has changed, and their bounds. */
  private static final double LEAST_EXCESS = 0.03;

  private static final double MOST_EXCESS = 0.3;
  private double excess = 0.06;

  /** A train that is delayed by less has not queued. */
  private static final double NOISE = 0.015;

  /** Below this rate the excess keeps its bytes: a packet or two would pass any shaper. */
  private static final double SLOW = 75_000;

  /** The loss that the path has anyway, by packets. */
  private final DecayingRatio background = new DecayingRatio(1000);

  private Stage stage = Stage.FIRST;
  private @Nullable Train out;
  private boolean harmful;
  private boolean resting;
  private double suggested;

  /** The title's rate, held still so that a train does not change while it waits for packets. */
  private double wanted;

  /** Whether a train has been sent and not judged. */
  public boolean isOut() {
    return out != null;
  }

  /**
   * The train to send now, if the viewing lacks rate and the path is calm.
   *
   * @param blind whether only a loss would show, so that a long train must overflow a deep queue
   *     too
   */
  public Optional<Train> next(Tfrc tfrc, TitleRate demand, boolean blind) {
    double rate = tfrc.rate();
    if (resting || !tfrc.isAtCeiling() || rate > 1.05 * demand.whole()) {
      return Optional.empty();
    }
    wanted = Math.abs(demand.whole() / wanted - 1) < 0.2 ? wanted : demand.whole();
    double step = Math.max(STEP_GAIN * rate, stage == Stage.STEP ? suggested : 0);
    double fast =
        stage == Stage.FULL_RATE
            ? Math.max(step, Math.min(FULL_RATE_GAIN * rate, 1.3 * wanted))
            : step;
    double ceiling = rate / Tfrc.HEADROOM;
    double length = stage == Stage.FIRST ? 1 : blind ? BLIND * LONGER : LONGER;
    double seconds = length * excess * Math.max(ceiling, SLOW) / (fast - ceiling);
    return Optional.of(new Train(fast, fast * Math.min(seconds, LONGEST_SECONDS + excess)));
  }

  public void sent(Train train) {
    out = train;
  }

  /** The viewer has asked for a packet. If a train is out, that may have overflowed the queue. */
  public void missed() {
    harmful = out != null;
  }

  /** The train that is out, if it is short and has done no harm. */
  public Optional<Train> toRepeat() {
    return Optional.ofNullable(out).filter(train -> stage == Stage.FIRST && !harmful);
  }

  /** Whether the last train lost packets, so that the path is left as it is for an interval. */
  public boolean isResting() {
    return resting;
  }

  /**
   * An interval without the losses that the train's excess can explain. They say that the path has
   * not widened, and not that it has narrowed. One stays, as the interval was not clean.
   */
  public ReportInterval excused(ReportInterval interval, Tfrc tfrc) {
    if (out == null || interval.lost() == 0) {
      return interval;
    }
    double over = out.bytes() * Math.max(0, 1 - tfrc.rate() / out.rate());
    return interval.withLost(Math.max(1, interval.lost() - (int) (over / interval.packetBytes())));
  }

  /**
   * Takes an interval, which holds the train if one is out. After a loss, the next holds none, so
   * that it shows the path as it is.
   *
   * @param answered whether the viewer got the report behind the train
   */
  public void judge(ReportInterval interval, boolean answered, Tfrc tfrc) {
    Train train = out;
    out = null;
    harmful = false;
    resting = train != null && interval.loss() > 2 * background.value() + 0.001;
    if (train == null) {
      if (!interval.hasQueue() && interval.loss() <= Tfrc.HEAVY_LOSS && tfrc.isAtCeiling()) {
        background.add(interval.lost(), interval.expected());
      }
    } else if (!answered
        || resting
        || interval.queueing() > NOISE * (stage == Stage.FIRST ? 1 : LONGER)) {
      suggested = answered && !resting ? ARRIVAL_DISCOUNT * train.arriving(interval.queueing()) : 0;
      failed();
    } else if (stage == Stage.FIRST) {
      stage = Stage.FULL_RATE;
    } else {
      tfrc.carried(train.arriving(interval.queueing()));
      // A step that has not queued says as much as a first train would, and saves a report.
      stage = stage == Stage.STEP && interval.queueing() <= NOISE ? Stage.FULL_RATE : Stage.FIRST;
    }
  }

  /** A shaper lets short trains pass unseen, and a shallow queue overflows at any. */
  private void failed() {
    if (stage == Stage.STEP) {
      excess = Math.min(MOST_EXCESS, 1.5 * excess);
    } else if (stage == Stage.FIRST && resting) {
      excess = Math.max(LEAST_EXCESS, excess / 1.5);
    }
    stage = stage == Stage.FULL_RATE ? Stage.STEP : Stage.FIRST;
  }
}
