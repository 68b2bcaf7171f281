package org.lamina.node.planner.admission;

import java.time.Duration;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.fill.FillRequest.Purpose;
import org.lamina.node.planner.fill.RunningFill;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.link.LinkLimits;
import org.lamina.node.planner.link.LinkShare;
import org.lamina.node.planner.link.LinkTokenBucket;
import org.lamina.node.planner.link.Links;
import org.lamina.node.planner.viewing.ActiveViewings;
import org.lamina.node.policy.Policy;

/**
 * Divides each link's rate among the classes: misses, waiting downloads up to their share,
 * prefetches, background fills. A stock origin's fill runs whole or not at all, since it sends in
 * real time, and many drop what is not read. A fill from a web server is paced.
 */
public record BudgetAllocator(
    Links links,
    RunningFills fills,
    ActiveViewings viewings,
    LinkDemands demands,
    InstantSource clock,
    Supplier<Policy> policy) {
  /**
   * A running fill is stopped only this far over the limit, since rates are estimates that move.
   */
  private static final double SLACK = 1.03;

  /**
   * A running fill stays a miss until it is so many slots further ahead than when it became one.
   */
  private static final int STICKY_SLOTS = 3;

  /** In seconds of the budget: the debt or saving from which each class of paced fills reads on. */
  private static final double MISS_DEBT = 1;

  private static final double PREFETCH_SAVING = 0.3;
  private static final double BACKGROUND_SAVING = 0.6;

  /** Of the budget: what each description gets of a link in debt. It may be of a whole file. */
  private static final double DESCRIPTION_SHARE = 1 / 8.0;

  /** In seconds. A fill that waits longer asks again, since a viewer may have come near. */
  private static final double LONGEST_PAUSE = 0.5;

  /** A fill's class, and the slots until a viewing needs it. */
  record RankedFill(RunningFill fill, Purpose kind, int slots) {}

  /** A link's token bucket, brought up to now. */
  public LinkTokenBucket bucket(LinkLimits limits) {
    LinkTokenBucket bucket = links.link(limits.link()).bucket();
    bucket.accrue(clock.instant(), limits.usable(), fills.rateOn(limits));
    return bucket;
  }

  public LinkShare takenBy(RunningFill fill) {
    double rate = links.rate(fill.title(), fill.layers());
    return rank(fill).kind() == Purpose.MISS
        ? new LinkShare(rate, 0, 0)
        : new LinkShare(0, rate, 0);
  }

  /**
   * How long a source that sets its own pace waits, once it has paid for so many bytes. What a
   * viewer needs now never goes slower than it plays. All else waits until the link has saved up,
   * and so comes after the downloads, which do not.
   *
   * @param fill null for a description, which a viewer waits for
   */
  public Duration pause(LinkLimits limits, @Nullable RunningFill fill, long bytes) {
    if (!limits.limitsRate()) {
      return Duration.ZERO;
    }
    LinkTokenBucket bucket = bucket(limits);
    double bits = Byte.SIZE * (double) bytes;
    double own =
        fill == null
            ? DESCRIPTION_SHARE * limits.usable()
            : links.rate(fill.title(), fill.layers());
    double seconds;
    if (fill == null || isAwaited(fill)) {
      seconds = Math.min(bucket.secondsUntilSaved(-MISS_DEBT), bits / Math.max(1, own));
    } else {
      // Members of a group have a bucket each, so they divide the link by their titles' rates.
      double others = links.takenByOthers(limits.link()).forLater();
      double share = limits.usable() * own / Math.max(1, own + others);
      seconds =
          Math.max(
              bucket.secondsUntilSaved(fill.isBackground() ? BACKGROUND_SAVING : PREFETCH_SAVING),
              others > 0 ? bits / Math.max(1, share) : 0);
    }
    return Duration.ofMillis((long) Math.ceil(1e3 * Math.min(LONGEST_PAUSE, seconds)));
  }

  private boolean isAwaited(RunningFill fill) {
    MediaTime soon = SlotGrid.length(fills.lookAhead(fill.title()) + 1);
    return viewings.playheads(fill.title()).anyMatch(any -> any.approaches(fill.front(), soon));
  }

  /** Stops the fills for which a link has no room any more, the least urgent first. */
  public void balance(LinkLimits limits) {
    if (!limits.limitsRate()) {
      return;
    }
    double limit = SLACK * limitForLowerClasses(limits);
    double taken = 0;
    for (RankedFill ranked : byUrgency(fills.on(limits.link()))) {
      double rate = fills.rate(ranked.fill());
      if (ranked.kind() == Purpose.MISS || taken + rate <= limit) {
        taken += rate;
      } else {
        fills.stop(ranked.fill());
      }
    }
  }

  /** The rate that the fills of its class and above leave for a fill that no viewing waits for. */
  double room(LinkLimits limits, Purpose purpose) {
    return limitForLowerClasses(limits)
        - fills.on(limits.link()).stream()
            .filter(fill -> rank(fill).kind().compareTo(purpose) <= 0)
            .mapToDouble(fills::rate)
            .sum();
  }

  /**
   * Whether a viewing that has been granted the link would miss a block unless it is ordered now.
   */
  boolean isDue(CachedTitle title, MediaTime from) {
    int slot = from.slot();
    return isDemandedSoon(title, 0, demand -> demand.fill() == null && demand.slot() == slot);
  }

  /** By class, then earliest deadline first, and of equals the oldest. */
  List<RankedFill> byUrgency(List<RunningFill> running) {
    return running.stream()
        .sorted(Comparator.comparingLong(RunningFill::id))
        .map(this::rank)
        .sorted(Comparator.comparing(RankedFill::kind).thenComparingInt(RankedFill::slots))
        .toList();
  }

  private RankedFill rank(RunningFill fill) {
    if (viewings.isFollowed(fill)
        || isDemandedSoon(fill.title(), STICKY_SLOTS, demand -> fill.equals(demand.fill()))) {
      return new RankedFill(fill, Purpose.MISS, 0);
    }
    int front = fill.frontSlot();
    return new RankedFill(
        fill,
        fill.isBackground() ? Purpose.BACKGROUND : Purpose.PREFETCH,
        viewings
            .playheads(fill.title())
            .filter(playhead -> playhead.position() != null && playhead.slot() <= front)
            .mapToInt(playhead -> front - playhead.slot())
            .min()
            .orElse(Integer.MAX_VALUE));
  }

  private boolean isDemandedSoon(CachedTitle title, int margin, Predicate<LinkDemand> which) {
    int near = fills.lookAhead(title) + 1 + margin;
    return viewings.of(title).stream()
        .filter(viewing -> viewing.playhead().grant().layers() > 0)
        .flatMap(viewing -> demands.of(viewing).stream())
        .anyMatch(demand -> demand.slotsAhead() <= near && which.test(demand));
  }

  /** What all fills together may take, unless they are misses. */
  private double limitForLowerClasses(LinkLimits limits) {
    LinkTokenBucket bucket = bucket(limits);
    if (bucket.isOverdrawn()) {
      return 0;
    }
    int web = bucket.isWebWaiting(clock.instant()) ? policy.get().webLinkPercent() : 0;
    return limits.usable() * (100 - web) / 100 - links.takenByOthers(limits.link()).forLater();
  }
}
