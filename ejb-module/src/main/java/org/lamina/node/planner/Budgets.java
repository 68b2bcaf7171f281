package org.lamina.node.planner;

import java.time.InstantSource;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.FillRequest.Purpose;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.link.LinkTokenBucket;
import org.lamina.node.policy.Policy;

/**
 * Divides each link's rate among the classes: misses, waiting downloads up to their share,
 * prefetches, background fills. A fill runs whole or not at all, since a stock origin sends in real
 * time, and many drop what is not read.
 */
final class Budgets {
  /**
   * A running fill is stopped only this far over the limit, since rates are estimates that move.
   */
  private static final double SLACK = 1.03;

  /**
   * A running fill stays a miss until it is so many slots further ahead than when it became one.
   */
  private static final int STICKY_SLOTS = 3;

  private final Audience audience;
  private final FillBoard fills;
  private final Links links;
  private final Claims claims;
  private final InstantSource clock;
  private final Supplier<Policy> policy;

  Budgets(
      Audience audience,
      FillBoard fills,
      Links links,
      Claims claims,
      InstantSource clock,
      Supplier<Policy> policy) {
    this.audience = audience;
    this.fills = fills;
    this.links = links;
    this.claims = claims;
    this.clock = clock;
    this.policy = policy;
  }

  /** A link's purse, brought up to now. */
  LinkTokenBucket purse(Limits limits) {
    LinkTokenBucket purse = links.link(limits.link()).purse();
    purse.accrue(clock.instant(), limits.usable(), video(limits));
    return purse;
  }

  /** What the fills on a link take, if it has a limit. */
  double video(Limits limits) {
    return limits.limitsRate() ? fills.on(limits.link()).stream().mapToDouble(this::rate).sum() : 0;
  }

  Taken takenBy(RunningFill fill) {
    return urgency(fill).isMiss() ? new Taken(rate(fill), 0, 0) : new Taken(0, rate(fill), 0);
  }

  /**
   * The rate that is left for a fill that no viewing waits for, by those of its class and above.
   */
  double room(Limits limits, Purpose purpose) {
    return forLowerClasses(limits)
        - fills.on(limits.link()).stream()
            .filter(fill -> urgency(fill).kind().compareTo(purpose) <= 0)
            .mapToDouble(this::rate)
            .sum();
  }

  /**
   * Whether a viewing that has been granted the link would miss a block unless it is ordered now.
   */
  boolean isDue(CachedTitle title, MediaTime from) {
    int slot = SlotGrid.slot(from.micros());
    return isClaimed(
        title, 0, claim -> claim.fill() == null && SlotGrid.slot(claim.from().micros()) == slot);
  }

  /** Stops the fills for which a link has no room any more, the least urgent first. */
  void balance(Limits limits) {
    if (!limits.limitsRate()) {
      return;
    }
    double limit = SLACK * forLowerClasses(limits);
    double taken = 0;
    for (Map.Entry<RunningFill, Urgency> entry : byUrgency(fills.on(limits.link()))) {
      double rate = rate(entry.getKey());
      if (entry.getValue().isMiss() || taken + rate <= limit) {
        taken += rate;
      } else {
        fills.stop(entry.getKey());
      }
    }
  }

  /** The most urgent first, and of equals the oldest. */
  List<Map.Entry<RunningFill, Urgency>> byUrgency(List<RunningFill> running) {
    return running.stream()
        .sorted(Comparator.comparingLong(RunningFill::id))
        .map(fill -> Map.entry(fill, urgency(fill)))
        .sorted(Map.Entry.comparingByValue())
        .toList();
  }

  private Urgency urgency(RunningFill fill) {
    if (audience.follows(fill)
        || isClaimed(fill.title, STICKY_SLOTS, claim -> fill.equals(claim.fill()))) {
      return Urgency.MISS;
    }
    int front = SlotGrid.slot(fill.front().micros());
    return new Urgency(
        fill.isBackground() ? Purpose.BACKGROUND : Purpose.PREFETCH,
        audience.of(fill.title).stream()
            .filter(watcher -> watcher.position != null && watcher.slot() <= front)
            .mapToInt(watcher -> front - watcher.slot())
            .min()
            .orElse(Integer.MAX_VALUE));
  }

  private boolean isClaimed(CachedTitle title, int margin, Predicate<Claim> which) {
    int near = fills.lookAhead(title) + 1 + margin;
    return audience.of(title).stream()
        .filter(watcher -> watcher.granted > 0)
        .map(claims::of)
        .flatMap(Optional::stream)
        .anyMatch(claim -> claim.ahead() <= near && which.test(claim));
  }

  /** What all fills together may take, unless they are misses. */
  private double forLowerClasses(Limits limits) {
    LinkTokenBucket purse = purse(limits);
    if (purse.isOverdrawn()) {
      return 0;
    }
    int web = purse.isWebWaiting(clock.instant()) ? policy.get().webLinkPercent() : 0;
    return limits.usable() * (100 - web) / 100 - links.others(limits.link()).forLater();
  }

  private double rate(RunningFill fill) {
    return links.rate(fill.title, fill.order.layers());
  }
}
