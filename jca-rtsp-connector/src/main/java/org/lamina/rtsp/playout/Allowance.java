package org.lamina.rtsp.playout;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.api.Terms;
import org.lamina.rtsp.congestion.Demand;
import org.lamina.rtsp.congestion.FairShares;
import org.lamina.rtsp.congestion.Rates;

/** The bounds on one viewing's rate that are not its path's: the viewer's own and the terms. */
public final class Allowance {
  /** A viewing claims a little more than its mean, for the heavier GOPs. */
  private static final double MARGIN = 1.15;

  private final Function<String, FairShares> pools;
  private Terms terms = Terms.OPEN;
  private double asked = Rates.UNLIMITED;
  private FairShares.@Nullable Share share;

  /**
   * @param pools finds a pool's shares by its name
   */
  public Allowance(Function<String, FairShares> pools) {
    this.pools = pools;
  }

  /** From the viewer's Bandwidth header. */
  public void ask(long bitsPerSecond) {
    asked = Rates.ofBits(bitsPerSecond);
  }

  Terms terms() {
    return terms;
  }

  void use(Terms current) {
    Terms.Pool before = terms.pool();
    Terms.Pool after = current.pool();
    if (before != null && (after == null || !after.name().equals(before.name()))) {
      release();
    }
    terms = current;
  }

  boolean isBounded() {
    return Rates.isLimit(cap()) || terms.pool() != null;
  }

  double rate() {
    return Math.min(cap(), share == null ? Rates.UNLIMITED : share.rate());
  }

  /**
   * Lets a viewing play for the first time, or says why it could not keep time.
   *
   * @param unthinnable the rate of its audio and other tracks
   */
  void admit(Demand demand, double unthinnable) throws Refusal {
    if (terms.thins() && cap() < unthinnable) {
      throw new Refusal(
          453,
          (asked <= cap() ? "the Bandwidth header allows " : "this viewer is allowed ")
              + Rates.inWords(cap())
              + ", and the title takes "
              + Rates.inWords(unthinnable)
              + " without its pictures");
    }
    Terms.Pool pool = terms.pool();
    if (pool != null && share == null) {
      share =
          pools
              .apply(pool.name())
              .admit(usable(demand, Rates.UNLIMITED), Rates.ofBits(pool.bitsPerSecond()))
              .orElseThrow(
                  () ->
                      new Refusal(
                          453,
                          "the "
                              + Rates.inWords(Rates.ofBits(pool.bitsPerSecond()))
                              + " of the network "
                              + pool.name()
                              + " have no room for this title's lowest quality"));
    }
  }

  /** Call while the viewing plays. What its path cannot carry is left to others. */
  void claim(double now, Demand demand, double pathRate) {
    Terms.Pool pool = terms.pool();
    if (pool != null) {
      double total = Rates.ofBits(pool.bitsPerSecond());
      Demand usable = usable(demand, pathRate);
      if (share == null) {
        share = pools.apply(pool.name()).join(usable, total);
      } else {
        share.claim(now, usable, total);
      }
    }
  }

  /** The viewing has paused or ended. */
  void release() {
    if (share != null) {
      share.leave();
      share = null;
    }
  }

  private Demand usable(Demand demand, double pathRate) {
    double most = Math.min(cap(), MARGIN * Math.min(demand.whole(), pathRate));
    return new Demand(Math.min(demand.least(), most), most);
  }

  private double cap() {
    return Math.min(asked, Rates.ofBits(terms.bitsPerSecond()));
  }
}
