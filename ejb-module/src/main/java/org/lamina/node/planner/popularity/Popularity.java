package org.lamina.node.planner.popularity;

import java.io.IOException;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.media.block.Block;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;

/**
 * The popularity table in memory: every title's {@link TitlePopularity}, fed by what viewings play.
 */
public final class Popularity {
  /** Play leaves the window in steps of this fraction of it. */
  private static final int BUCKETS = 24;

  private record Expiry(long at, CachedTitle title) {}

  private final InstantSource clock;
  private final Forecast forecast = new Forecast();
  private final Map<CachedTitle, TitlePopularity> byTitle = new HashMap<>();

  /** One entry for each title with anything in its window, by when its oldest bucket closed. */
  private final PriorityQueue<Expiry> expiries =
      new PriorityQueue<>(Comparator.comparingLong(Expiry::at));

  private long windowSeconds = Long.MAX_VALUE / 2;

  public Popularity(InstantSource clock) {
    this.clock = clock;
  }

  /** One viewing's contribution. */
  public final class Tally {
    private final CachedTitle title;
    private final double[] hits = new double[CachedTitle.MAX_LAYERS];

    private Tally(CachedTitle title) {
      this.title = title;
    }

    /** Counts a stretch that was sent. A pause or a skipped part is no stretch; a replay is one. */
    public void played(PlayedPart sent) {
      double length = title.duration().seconds();
      double from = Math.max(0, sent.from().seconds() / length);
      double to = Math.min(1, sent.to().seconds() / length);
      TitlePopularity watched = byTitle.get(title);
      if (watched == null || to <= from) {
        return;
      }
      boolean wasEmpty = watched.window().oldest().isEmpty();
      CachedBlock block = title.timeline().blockAt(sent.from());
      long width = Math.max(1, windowSeconds / BUCKETS);
      for (int layer = 0; layer < sent.layers(); layer++) {
        double hit = Math.min(to - from, 1 - hits[layer]);
        hits[layer] += hit;
        double requested = (to - from) * density(block, layer);
        watched.window().add(clock.millis() / 1000, width, layer, hit, requested);
      }
      watched.played(sent);
      watched.used(now());
      forecast.played(watched, from, to, sent.layers());
      if (wasEmpty) {
        awaitExpiry(title, watched);
      }
    }

    /** A block's bytes for each second in a layer, against the title's. */
    private double density(@Nullable CachedBlock cached, int layer) {
      double mean = title.averages().bytesPerSecond(layer);
      if (cached == null || mean == 0 || layer >= cached.block().layers()) {
        return 1;
      }
      Block block = cached.block();
      return block.bytes(layer) / block.end().time().minus(block.start().time()).seconds() / mean;
    }
  }

  /**
   * Sets how fast viewings are forgotten.
   *
   * @param halfLifeSeconds 0 to let it follow the viewings
   */
  public void configure(long windowSeconds, long halfLifeSeconds) {
    this.windowSeconds = windowSeconds;
    forecast.ageing().fix(halfLifeSeconds);
  }

  public Forecast forecast() {
    return forecast;
  }

  /** Empty for a title that nobody has played. */
  public TitlePopularity of(CachedTitle title) {
    TitlePopularity watched = byTitle.get(title);
    return watched == null ? new TitlePopularity(title) : watched;
  }

  /** Whether any of it has been played within the window. */
  public boolean isCurrent(CachedTitle title) {
    TitlePopularity watched = byTitle.get(title);
    return watched != null && watched.window().oldest().isPresent();
  }

  /** The titles of which anything has been played within the window. */
  public List<CachedTitle> current() {
    return byTitle.keySet().stream().filter(this::isCurrent).toList();
  }

  /** A viewing has begun to play. */
  public Tally begin(CachedTitle title) {
    TitlePopularity watched = byTitle.computeIfAbsent(title, TitlePopularity::new);
    forecast.viewing(watched, now(), byTitle.size());
    watched.used(now());
    return new Tally(title);
  }

  /** An administrator expects a viewing. That counts for the forecast, and not in the window. */
  public void expect(CachedTitle title) {
    TitlePopularity watched = byTitle.computeIfAbsent(title, TitlePopularity::new);
    forecast.ageing().count(watched.counts(), now());
    watched.used(now());
  }

  /** Lets old play leave the window, and names each title that it leaves. */
  public void expire(Consumer<CachedTitle> changed) {
    long before = clock.millis() / 1000 - windowSeconds;
    while (!expiries.isEmpty() && expiries.element().at() <= before) {
      CachedTitle title = expiries.remove().title();
      TitlePopularity watched = byTitle.get(title);
      if (watched != null) {
        watched.window().expire(before);
        awaitExpiry(title, watched);
        changed.accept(title);
      }
    }
  }

  public void forget(CachedTitle title) {
    byTitle.remove(title);
  }

  public void load(CachedTitle title, byte[] saved) throws IOException {
    TitlePopularity watched = new TitlePopularity(title);
    watched.load(saved);
    byTitle.put(title, watched);
    forecast.include(watched);
    awaitExpiry(title, watched);
  }

  private void awaitExpiry(CachedTitle title, TitlePopularity watched) {
    watched.window().oldest().ifPresent(at -> expiries.add(new Expiry(at, title)));
  }

  private double now() {
    return clock.millis() / 1000.0;
  }
}
