package org.lamina.adapter.delivery.rtsp.transport;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.ViewingLimits;
import org.lamina.adapter.delivery.rtsp.congestion.FairShares;
import org.lamina.adapter.delivery.rtsp.congestion.Rates;
import org.lamina.adapter.delivery.rtsp.congestion.TitleRate;
import org.lamina.media.Refusal;

/**
 * The bounds on one viewing's rate other than its path's: the viewer's Bandwidth header, and what
 * the administrator has granted.
 */
public final class RateLimits {
  /** A viewing claims a little more than its mean, for the heavier GOPs. */
  private static final double MARGIN = 1.15;

  private final Function<String, FairShares> pools;
  private ViewingLimits granted = ViewingLimits.OPEN;
  private double asked = Rates.UNLIMITED;
  private FairShares.@Nullable Share share;

  /**
   * @param pools finds a pool's shares by its name
   */
  public RateLimits(Function<String, FairShares> pools) {
    this.pools = pools;
  }

  /** From the viewer's Bandwidth header. */
  public void ask(long bitsPerSecond) {
    asked = Rates.ofBits(bitsPerSecond);
  }

  public ViewingLimits granted() {
    return granted;
  }

  public void use(ViewingLimits current) {
    ViewingLimits.Pool before = granted.pool();
    ViewingLimits.Pool after = current.pool();
    if (before != null && (after == null || !after.name().equals(before.name()))) {
      release();
    }
    granted = current;
  }

  public boolean isBounded() {
    return Rates.isLimit(cap()) || granted.pool() != null;
  }

  /** The most that the viewing may be sent now. */
  public double rate() {
    return Math.min(cap(), share == null ? Rates.UNLIMITED : share.rate());
  }

  /**
   * Lets a viewing play for the first time, or says why it could not keep time.
   *
   * @param unthinnable the rate of its audio and other tracks
   */
  public void admit(TitleRate demand, double unthinnable) throws Refusal {
    if (granted.thins() && cap() < unthinnable) {
      throw new Refusal(
          Refusal.Kind.NO_CAPACITY,
          (asked <= cap() ? "the Bandwidth header allows " : "this viewer is allowed ")
              + Rates.inWords(cap())
              + ", and the title takes "
              + Rates.inWords(unthinnable)
              + " without its pictures");
    }
    ViewingLimits.Pool pool = granted.pool();
    if (pool != null && share == null) {
      share =
          pools
              .apply(pool.name())
              .admit(usable(demand, Rates.UNLIMITED), Rates.ofBits(pool.bitsPerSecond()))
              .orElseThrow(
                  () ->
                      new Refusal(
                          Refusal.Kind.NO_CAPACITY,
                          "the "
                              + Rates.inWords(Rates.ofBits(pool.bitsPerSecond()))
                              + " of the network "
                              + pool.name()
                              + " have no room for this title's lowest quality"));
    }
  }

  /** Call while the viewing plays. What its path cannot carry is left to others. */
  public void claim(double now, TitleRate demand, double pathRate) {
    ViewingLimits.Pool pool = granted.pool();
    if (pool != null) {
      double total = Rates.ofBits(pool.bitsPerSecond());
      TitleRate usable = usable(demand, pathRate);
      if (share == null) {
        share = pools.apply(pool.name()).join(usable, total);
      } else {
        share.claim(now, usable, total);
      }
    }
  }

  /** The viewing has paused or ended. */
  public void release() {
    if (share != null) {
      share.leave();
      share = null;
    }
  }

  private TitleRate usable(TitleRate demand, double pathRate) {
    double most = Math.min(cap(), MARGIN * Math.min(demand.whole(), pathRate));
    return new TitleRate(Math.min(demand.least(), most), most);
  }

  /** The lower of its own caps, without its share of a pool. */
  public double cap() {
    return Math.min(asked, Rates.ofBits(granted.bitsPerSecond()));
  }
}
