package org.lamina.node.planner.link;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A link's budget as token buckets. Video comes when its origin sends it, and is paid for
 * afterwards; a web download gets its bytes only from what is left.
 */
public final class LinkTokenBucket {
  /** The share of the budget that downloads get whatever video takes, so that each one ends. */
  private static final double TRICKLE = 0.02;

  /** In seconds of the budget: the debt at which lower classes stop, and the most remembered. */
  private static final double OVERDRAFT = 2;

  private static final double MAX_DEBT = 4;

  /** How much downloads may save up, in seconds of their rate. More would delay video's packets. */
  private static final double BURST = 0.1;

  /** A shorter wait is not worth stopping a fill for, which costs a lead-in to restart. */
  private static final Duration PATIENCE = Duration.ofSeconds(1);

  /** Downloads with less than this between them count as one. */
  private static final Duration PAUSE = Duration.ofSeconds(2);

  /**
   * In bytes: the budget less all that has crossed, and less what the running fills should take.
   */
  private double balance;

  private double spare;
  private double trickle;

  /** In bytes a second: how fast downloads gain tokens. */
  private double webRate = Double.POSITIVE_INFINITY;

  /** In bytes a second. */
  private double budget = Double.POSITIVE_INFINITY;

  private boolean overdrawn;
  private @Nullable Instant accrued;
  private Instant firstWait = Instant.MIN;
  private Instant lastWait = Instant.MIN;

  /**
   * Lets time pass. Call it before each other method.
   *
   * @param limit in bit/s, and possibly infinite
   * @param video what the running fills take on average, in bit/s
   */
  public void accrue(Instant now, double limit, double video) {
    double seconds =
        accrued == null ? BURST : Math.max(0, Duration.between(accrued, now).toMillis() / 1e3);
    accrued =
        accrued == null || now.isBefore(accrued)
            ? now
            : accrued.plusMillis(Math.round(seconds * 1e3));
    budget = limit / Byte.SIZE;
    if (Double.isInfinite(limit)) {
      balance = limit;
      spare = limit;
      webRate = limit;
      overdrawn = false;
      return;
    }
    double all = limit / Byte.SIZE;
    double left = Math.max(0, limit - video) / Byte.SIZE;
    balance = Math.min(all, Math.max(-MAX_DEBT * all, balance) + all * seconds);
    spare = Math.min(Math.max(1, BURST * left), spare + left * seconds);
    trickle = Math.min(Math.max(1, TRICKLE * all), trickle + TRICKLE * all * seconds);
    webRate = balance < 0 ? TRICKLE * all : Math.max(left, TRICKLE * all);
    overdrawn = balance < (overdrawn ? 0 : -OVERDRAFT * all);
  }

  public void payForVideo(long bytes) {
    balance -= (double) bytes;
  }

  /** How long until the balance is so many seconds of the budget, if nothing else is paid. */
  public double secondsUntilSaved(double seconds) {
    return budget > 0 ? Math.max(0, seconds - balance / budget) : Double.POSITIVE_INFINITY;
  }

  /** Pays for as many of a download's bytes as fit now, and says how many those are. */
  public int takeForWeb(Instant now, int wanted) {
    int taken = (int) Math.min(wanted, Math.max(Math.min(balance, spare), trickle));
    balance -= taken;
    spare = Math.max(0, spare - taken);
    trickle = Math.max(0, trickle - taken);
    if (taken < wanted) {
      firstWait = now.isAfter(lastWait.plus(PAUSE)) ? now : firstWait;
      lastWait = now;
    }
    return taken;
  }

  /** When so many bytes will fit, or sooner if the bucket would overflow by then. */
  public Duration untilWebBytes(int wanted) {
    return Duration.ofMillis(1 + (long) (1000 * Math.min(wanted / webRate, BURST / 2)));
  }

  /** Whether downloads are being kept waiting, and so claim their share. */
  public boolean isWebWaiting(Instant now) {
    return !now.isAfter(lastWait.plus(PAUSE)) && !lastWait.isBefore(firstWait.plus(PATIENCE));
  }

  /** Whether more has crossed than the fills' rates foretold, and is not yet made up for. */
  public boolean isOverdrawn() {
    return overdrawn;
  }
}
