package org.lamina.adapter.delivery.rtsp.congestion;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/**
 * Divides one network's rate among its playing viewings: each gets its least, then equal shares,
 * and what one cannot use goes to the others (max-min fairness). Safe on any thread.
 */
public final class FairShares {
  private static final double DIVIDE_SECONDS = 0.25;
  private static final int BISECTIONS = 32;

  private final Set<Share> shares = new HashSet<>();
  private double total;
  private double dividedAt = Double.NEGATIVE_INFINITY;

  /** One viewing's part. */
  public final class Share {
    private TitleRate demand;
    private volatile double rate;

    private Share(TitleRate demand) {
      this.demand = demand;
    }

    public double rate() {
      return rate;
    }

    /** Says what the viewing could use now, and what the network has for all. */
    public void claim(double now, TitleRate current, double networkRate) {
      synchronized (FairShares.this) {
        demand = current.least() > 0 ? current : new TitleRate(demand.least(), current.whole());
        total = networkRate;
        if (now - dividedAt >= DIVIDE_SECONDS) {
          dividedAt = now;
          divide();
        }
      }
    }

    public void leave() {
      synchronized (FairShares.this) {
        shares.remove(this);
        divide();
      }
    }

    private double at(double level) {
      return Math.max(demand.least(), Math.min(demand.whole(), level));
    }
  }

  /** Empty if the newcomer's least does not fit beside the others'. Unknown, it is their mean. */
  public synchronized Optional<Share> admit(TitleRate demand, double networkRate) {
    double promised = sumAt(0);
    double least =
        demand.least() > 0 || shares.isEmpty() ? demand.least() : promised / shares.size();
    return promised + least > networkRate
        ? Optional.empty()
        : Optional.of(join(new TitleRate(least, demand.whole()), networkRate));
  }

  /** For a viewing that has played before, and is not turned away. */
  public synchronized Share join(TitleRate demand, double networkRate) {
    Share share = new Share(demand);
    shares.add(share);
    total = networkRate;
    divide();
    return share;
  }

  private void divide() {
    double low = 0;
    double high = total;
    for (int i = 0; i < BISECTIONS; i++) {
      double level = (low + high) / 2;
      if (sumAt(level) > total) {
        high = level;
      } else {
        low = level;
      }
    }
    // The total is also kept where even the least is too much, and handed out where there is spare.
    double scale = total / Math.max(1, sumAt(low));
    for (Share share : shares) {
      share.rate = Math.max(1, scale * share.at(low));
    }
  }

  private double sumAt(double level) {
    double sum = 0;
    for (Share share : shares) {
      sum += share.at(level);
    }
    return sum;
  }
}
