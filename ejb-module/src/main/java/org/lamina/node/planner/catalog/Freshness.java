package org.lamina.node.planner.catalog;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.Lookup;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Title;
import org.lamina.media.title.Validity;

/**
 * When cached titles have to be checked against their origins. A copy's age counts from when its
 * footage was last seen to be the origin's, by this node or by the one that it was taken from.
 */
public final class Freshness {
  /** For an origin that states none. It also spaces the sessions at one that says no-cache. */
  private static final Duration DEFAULT_LIFETIME = Duration.ofMinutes(1);

  /** For so long a recorder may fill in a hole, as from a camera's own storage. */
  static final Duration BACKFILL = Duration.ofDays(7);

  /** The search for a key frame needs the footage that follows it. */
  private static final MediaTime SEARCHED = MediaTime.ofMillis(1500);

  /** A second key frame nearer to the first is not worth its session. */
  private static final MediaTime APART = MediaTime.ofMillis(10_000);

  /** Steps of the golden ratio spread the checks of a title evenly over its length. */
  private static final double STEP = 0.618034;

  private static final class State {
    /** Null until the first check since the node started. */
    @Nullable Instant confirmed;

    /** A check after this is the last that the title needs; null if there is no such time. */
    @Nullable Instant settledAfter;

    /** How far from the title's end the next check looks, as a share of its length. */
    double place;

    /** Whether a check has seen its cached footage at the origin. */
    boolean proved;

    State(@Nullable Instant settledAfter) {
      this.settledAfter = settledAfter;
    }
  }

  private final InstantSource clock;
  private final Function<String, Optional<Dialect>> dialects;
  private final Map<CachedTitle, State> states = new HashMap<>();

  /**
   * Starts with every title unchecked.
   *
   * @param dialects finds the settings of an origin by its name
   */
  public Freshness(Function<String, Optional<Dialect>> dialects, InstantSource clock) {
    this.clock = clock;
    this.dialects = dialects;
  }

  public boolean isStale(CachedTitle title) {
    Duration lifetime = lifetime(title);
    return lifetime != null && age(title).compareTo(lifetime) >= 0;
  }

  public boolean mayStore(CachedTitle title) {
    return caching(title) != Caching.NO_STORE;
  }

  /** Whether it may be served while its origin cannot be asked. */
  public boolean holdsUnchecked(CachedTitle title) {
    return caching(title) == Caching.UNRESTRICTED || !isStale(title);
  }

  /** Whether the check of a stale title is to look at its footage. */
  public boolean isProofDue(CachedTitle title) {
    return !state(title).proved || needsProof(title, age(title));
  }

  /** Whether a copy of this age needs more than a description to be believed. */
  public boolean needsProof(CachedTitle title, Duration age) {
    Duration lifetime = lifetime(title);
    return lifetime != null && age.compareTo(lifetime.isZero() ? DEFAULT_LIFETIME : lifetime) >= 0;
  }

  public Duration age(CachedTitle title) {
    Instant confirmed = state(title).confirmed;
    // A clock that has been set back says nothing of an age.
    return confirmed == null || confirmed.isAfter(clock.instant())
        ? Validity.UNKNOWN_AGE
        : Collections.min(
            List.of(Duration.between(confirmed, clock.instant()), Validity.UNKNOWN_AGE));
  }

  /** The title with the lifetime and the age that it has at this node. */
  public Title current(CachedTitle title) {
    Validity stated = title.description().validity();
    Validity now =
        new Validity(
            stated.validator(), lifetime(title), stated.growing(), age(title), caching(title));
    return new Title(title.name(), title.edition(), title.description().with(now));
  }

  /**
   * What to look for at the origin, for a title with blocks. Every check looks near the end, since
   * versions of a title often share their opening, and each but the first at one more place.
   */
  public Lookup.Samples samples(CachedTitle title) {
    Timeline timeline = title.timeline();
    CachedBlock first = timeline.blocks().iterator().next();
    int last = timeline.lastAtOrBefore(Integer.MAX_VALUE);
    int slot = last - (int) Math.round(state(title).place * (last - first.number()));
    Landmark latest = keyFrameUpTo(title, last);
    Landmark sample = keyFrameUpTo(title, slot);
    if (sample == null || latest == null) {
      return new Lookup.Samples(latest, null, first.block());
    }
    boolean apart = sample.time().plus(APART).isBefore(latest.time());
    return new Lookup.Samples(sample, apart ? latest : null, first.block());
  }

  private static @Nullable Landmark keyFrameUpTo(CachedTitle title, int slot) {
    Timeline timeline = title.timeline();
    for (CachedBlock cached = timeline.blockAtOrBefore(slot);
        cached != null;
        cached = timeline.blockAtOrBefore(cached.number() - 1)) {
      for (Landmark mark : List.of(cached.block().end(), cached.block().start())) {
        if (mark.hasFingerprint() && mark.time().plus(SEARCHED).isBefore(title.duration())) {
          return mark;
        }
      }
    }
    return null;
  }

  /** The title was the origin's so long ago. */
  public void confirm(CachedTitle title, Duration age) {
    if (age.compareTo(age(title)) < 0) {
      State state = state(title);
      state.confirmed = clock.instant().minus(age);
      state.proved = title.bytes() > 0;
      state.place = state.proved ? (state.place + STEP) % 1 : 0;
    }
  }

  /** The title takes its footage from a copy of this age. */
  public void inherit(CachedTitle title, Duration age) {
    if (age.compareTo(age(title)) > 0) {
      state(title).confirmed = clock.instant().minus(age);
    }
  }

  /** The title is checked for its next viewer. */
  public void doubt(CachedTitle title) {
    State state = state(title);
    state.confirmed = null;
    state.settledAfter = null;
  }

  public void forget(CachedTitle title) {
    states.remove(title);
  }

  private Caching caching(CachedTitle title) {
    Caching stated = title.description().validity().caching();
    return dialects.apply(title.origin()).map(dialect -> dialect.heeded(stated)).orElse(stated);
  }

  /** How long a check of the title holds; null for ever. */
  private @Nullable Duration lifetime(CachedTitle title) {
    Validity stated = title.description().validity();
    if (stated.growing() || caching(title).compareTo(Caching.NO_CACHE) >= 0) {
      return Duration.ZERO;
    }
    Optional<Duration> own =
        dialects.apply(title.origin()).map(Dialect::lifetimeSeconds).map(Duration::ofSeconds);
    if (own.isPresent() || stated.lifetime() != null) {
      return own.orElse(stated.lifetime());
    }
    State state = state(title);
    boolean settled =
        state.settledAfter != null
            && !Objects.requireNonNullElse(state.confirmed, Instant.MIN)
                .isBefore(state.settledAfter);
    return settled ? null : DEFAULT_LIFETIME;
  }

  private State state(CachedTitle title) {
    return states.computeIfAbsent(title, absent -> new State(settledAfter(title.title())));
  }

  /** Only a recording that is wholly in the past cannot change. */
  private @Nullable Instant settledAfter(Title title) {
    RecordingTimes times = RecordingTimes.of(title.description()).orElse(null);
    if (times == null) {
      return RecordingTimes.hasWindow(title) ? Instant.MIN : null;
    }
    if (times.hasHoles()) {
      return times.end().plus(BACKFILL);
    }
    return times.end().isBefore(clock.instant()) ? Instant.MIN : times.end();
  }
}
