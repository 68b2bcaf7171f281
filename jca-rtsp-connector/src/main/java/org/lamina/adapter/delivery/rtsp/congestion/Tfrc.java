package org.lamina.adapter.delivery.rtsp.congestion;

/**
 * The rate of a UDP viewer that sends only receiver reports: at most what TCP would get (RFC 5348).
 *
 * <p>The equation needs feedback every round trip to settle, and reports come seconds apart. Alone
 * on a narrow link it would swing between a flood and a trickle. So the rate also stays below a
 * ceiling, which is what arrived when the link last overflowed, and which {@link BandwidthProbe}
 * lifts. If the queue stays full though the rate has been cut twice, others fill it, and the
 * equation alone decides.
 */
public final class Tfrc {
  /** The part of the ceiling that is used; the rest lets the queue drain. */
  static final double HEADROOM = 0.9;

  /** Loss is congestion from here on: with a queue, after none at all, and in any case. */
  private static final double LOSS = 0.02;

  private static final double SUDDEN_LOSS = 0.05;
  static final double HEAVY_LOSS = 0.1;

  /** A queue that grows past so many seconds is congestion without any loss. */
  private static final double BLOAT = 0.5;

  private static final int CUTS = 2;

  /** A further cut goes deeper, so that a queue which only this viewing fills is sure to drain. */
  private static final double SECOND_CUT = 0.8;

  /** The most by which a report raises the rate against other flows. */
  private static final double RISE = 1.5;

  /**
   * While every frame fits, the ceiling rises by this factor a second, and is forgotten in time.
   */
  private static final double FADING = 1.02;

  private static final double LATE_FADING = 1.003;
  private static final int FORGOTTEN = 4;

  /** A few losses at a queue come of bursts: the ceiling goes to so many times what arrives. */
  private static final double SMOOTHED = 1.7;

  private final LossHistory history = new LossHistory();
  private double rate = Rates.UNLIMITED;
  private double ceiling = Rates.UNLIMITED;
  private double roundTrip;
  private double queueing;
  private boolean clean;
  private int congested;

  /** RFC 5348 section 3.1, with one packet to an acknowledgement and a time-out of four trips. */
  static double equation(double packetBytes, double roundTrip, double p) {
    return packetBytes
        / (roundTrip * (Math.sqrt(2 * p / 3) + 12 * Math.sqrt(3 * p / 8) * p * (1 + 32 * p * p)));
  }

  public double rate() {
    return rate;
  }

  /** Whether the path is calm, and only the ceiling keeps the rate from rising. */
  public boolean isAtCeiling() {
    return congested == 0 && Rates.isLimit(rate) && rate >= HEADROOM * ceiling;
  }

  /**
   * Takes what the receiver reports say.
   *
   * @param probed whether a probe explains a queue, and a little loss
   */
  public void report(ReportInterval interval, boolean probed, TitleRate demand) {
    boolean drained = roundTrip == 0 || (interval.roundTrip() < roundTrip && !interval.hasQueue());
    roundTrip = drained ? interval.roundTrip() : (roundTrip + interval.roundTrip()) / 2;
    history.add(interval, roundTrip);
    double friendly =
        Math.max(
            interval.received() / 2,
            equation(interval.packetBytes(), roundTrip, history.eventRate()));
    boolean queue = interval.hasQueue() && !probed;
    boolean bloated = queueing > BLOAT && interval.queueing() >= queueing;
    double sudden = Rates.isLimit(ceiling) ? LOSS : SUDDEN_LOSS;
    double tolerated = queue ? LOSS : clean && !probed ? sudden : HEAVY_LOSS;
    queueing = interval.queueing();
    clean = interval.lost() == 0 || (clean && probed);
    if (queue && congested >= CUTS) {
      congested = CUTS + 1;
      // The history is only seconds long, and the next chance to correct it may be further off.
      double present = Math.min(rate, 2 * interval.received());
      rate = Math.min(Math.sqrt(present * friendly), RISE * present);
      ceiling = rate / HEADROOM;
    } else if (bloated || interval.loss() > tolerated) {
      overflowed(interval);
      rate = Math.min(rate, (congested++ == 0 ? HEADROOM : SECOND_CUT) * ceiling);
    } else {
      congested = 0;
      drift(interval, queue, demand);
      rate = Math.min(Math.min(HEADROOM * ceiling, friendly), 2 * rate);
    }
    rate = Math.max(Rates.LEAST, rate);
  }

  /** A probe has gone through at a rate. */
  public void carried(double probed) {
    ceiling = Math.max(ceiling, probed);
    rate = Math.max(rate, HEADROOM * ceiling);
  }

  /** Reports have stopped coming (RFC 5348 section 4.4). */
  public void silence() {
    rate = Math.max(Rates.LEAST, rate / 2);
  }

  /**
   * A viewing that did not use its rate has lost packets to its bursts, which can slow down first.
   */
  private void overflowed(ReportInterval interval) {
    boolean bursts =
        Rates.isLimit(rate) && interval.received() < 0.7 * rate && interval.loss() <= HEAVY_LOSS;
    ceiling = bursts ? Math.max(interval.received(), 0.75 * rate) : interval.received();
  }

  private void drift(ReportInterval interval, boolean queue, TitleRate demand) {
    if (queue && interval.lost() > 0) {
      ceiling = Math.min(0.95 * ceiling, SMOOTHED * interval.received());
    } else if (!queue && rate > demand.whole()) {
      ceiling *= Math.pow(rate < 2 * demand.whole() ? FADING : LATE_FADING, interval.seconds());
      ceiling = ceiling > FORGOTTEN * demand.whole() ? Rates.UNLIMITED : ceiling;
    }
  }
}
