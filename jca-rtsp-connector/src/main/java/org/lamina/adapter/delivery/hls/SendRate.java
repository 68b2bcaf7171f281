package org.lamina.adapter.delivery.hls;

import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.ViewingLimits;
import org.lamina.adapter.delivery.rtsp.congestion.Rates;
import org.lamina.adapter.delivery.rtsp.congestion.TitleRate;
import org.lamina.adapter.delivery.rtsp.congestion.TokenBucket;
import org.lamina.adapter.delivery.rtsp.transport.RateLimits;
import org.lamina.media.Refusal;
import org.lamina.media.hls.Ladder;

/** Holds one viewing's segments to its cap, and to its share of its network. Safe on any thread. */
final class SendRate {
  private static final int MAX_PIECE = 256 << 10;
  private static final int MIN_PIECE = 8 << 10;
  private static final double BURST_SECONDS = 0.5;

  /** A player keeps to a variant only if segments come well faster than they play. */
  private static final double HEADROOM = 1.5;

  private final RateLimits limits;
  private final TokenBucket bucket = new TokenBucket(BURST_SECONDS);
  private TitleRate demand = TitleRate.UNKNOWN;
  private boolean closed;

  SendRate(RateLimits limits) {
    this.limits = limits;
  }

  synchronized void use(ViewingLimits granted) {
    limits.use(granted);
  }

  synchronized boolean mayThin() {
    return limits.granted().thins();
  }

  /** Returns the variants that the viewer may have, or says why none could keep time. */
  synchronized Ladder admit(Ladder all) throws Refusal {
    double cap = Rates.ofBits(limits.granted().bitsPerSecond());
    Ladder offered = mayThin() ? all.within(Byte.SIZE * cap) : all.onlyTop();
    double least = Rates.ofBits(offered.bottom().average());
    if (mayThin() && cap < least) {
      throw new Refusal(
          Refusal.Kind.NO_CAPACITY,
          "this viewer is allowed "
              + Rates.inWords(cap)
              + ", and the title's lowest quality takes "
              + Rates.inWords(least));
    }
    demand = new TitleRate(least, HEADROOM * Rates.ofBits(offered.top().average()));
    if (!closed) {
      limits.admit(demand, 0);
    }
    return offered;
  }

  /** The rate in bit/s; null if there is no limit. */
  synchronized @Nullable Long allowed() {
    return Rates.isLimit(limits.rate()) ? Long.valueOf(Rates.bits(limits.rate())) : null;
  }

  /** 0 if a piece may leave now. */
  synchronized long millisToWait() {
    if (closed || !limits.isBounded()) {
      return 0;
    }
    double now = System.nanoTime() / 1e9;
    limits.claim(now, demand, Rates.UNLIMITED);
    double credit = bucket.credit(now, limits.rate());
    return credit >= 0 ? 0 : Math.min(1000, 1 + Math.round(-1000 * credit / limits.rate()));
  }

  synchronized int pieceBytes() {
    return (int) Math.max(MIN_PIECE, Math.min(MAX_PIECE, limits.rate() / 10));
  }

  synchronized void spend(int bytes) {
    bucket.spend(limits.isBounded() ? bytes : 0);
  }

  /** Leaves its share to others until it sends again. */
  synchronized void rest() {
    limits.release();
  }

  synchronized void close() {
    closed = true;
    limits.release();
  }
}
