package org.lamina.node.planner.popularity;

import java.util.function.IntToDoubleFunction;
import org.lamina.node.planner.catalog.CachedTitle;

/**
 * What the next viewing will ask of a title. A title's own few viewings say little, so they are
 * drawn towards what viewers do across the site.
 */
public final class Forecast {
  private static final int SITE_PARTS = 32;
  private static final int SITE_MEMORY = 4096;

  /** The site's habits count as this many viewings of any one title. */
  private static final double SITE_WEIGHT = 8;

  /** Before any viewing: all layers, and a third of viewers gone by the end. This counts as one. */
  private static final double FIRST_GUESS_LOSS = 1 / 3.0;

  private final Ageing ageing = new Ageing();
  private final PlayDistribution site = new PlayDistribution(SITE_MEMORY);
  private long viewings;

  /** How many viewings have begun since the node started. */
  public long viewings() {
    return viewings;
  }

  /** The logarithm of the title's aged count of viewings, plus a term that all titles share. */
  public double logRate(TitlePopularity watched) {
    return ageing.logCount(watched.counts());
  }

  /** Changes when, and only when, every {@link #logRate} does. */
  public double halfLifeSeconds() {
    return ageing.halfLifeSeconds();
  }

  /**
   * How often a viewing of the title plays each part. A choice of victim asks this of every part on
   * disk, so the function only multiplies and adds.
   *
   * @param pending plays of the part that are sure to come, and not yet counted
   */
  public IntToDoubleFunction chanceOfParts(TitlePopularity watched, double pending) {
    PlayDistribution own = watched.distribution();
    double perPart = 1.0 / watched.parts();
    double perSiteViewing = SITE_WEIGHT / (site.viewings() + 1);
    double perViewing = 1 / (own.viewings() + SITE_WEIGHT);
    return part -> {
      double place = Math.min(1, (part + 0.5) * perPart);
      double acrossSite =
          site.plays(Math.min(SITE_PARTS - 1, (int) (place * SITE_PARTS)))
              + 1
              - FIRST_GUESS_LOSS * place;
      return (own.plays(part) + pending + acrossSite * perSiteViewing) * perViewing;
    };
  }

  /** The chance that a viewing takes just one layer, just two, and so on. */
  public double[] chanceOfLayers(TitlePopularity watched, int layers) {
    double[] all = new double[layers];
    all[layers - 1] = 1;
    return watched.distribution().chanceOfLayers(site.chanceOfLayers(all, 1), SITE_WEIGHT);
  }

  Ageing ageing() {
    return ageing;
  }

  void viewing(TitlePopularity watched, double now, int titles) {
    if (watched.distribution().viewings() > 0) {
      ageing.judge(watched.counts(), now, titles);
    }
    ageing.count(watched.counts(), now);
    watched.distribution().viewing(1);
    site.viewing(1);
    viewings++;
  }

  /**
   * @param from where a stretch starts, from 0 at the title's start to 1 at its end
   */
  void played(TitlePopularity watched, double from, double to, int layers) {
    watched.distribution().took(layers, to - from);
    site.took(layers, to - from);
    for (int part = (int) (from * SITE_PARTS);
        part < Math.min(SITE_PARTS, to * SITE_PARTS);
        part++) {
      site.played(part, Math.min(to * SITE_PARTS, part + 1) - Math.max(from * SITE_PARTS, part));
    }
  }

  /** The site's habits are not saved; they are the sum of its titles'. */
  void include(TitlePopularity watched) {
    PlayDistribution own = watched.distribution();
    ageing.include(watched.counts());
    for (int part = 0; part < SITE_PARTS; part++) {
      site.played(part, own.plays(watched.partAt((part + 0.5) / SITE_PARTS)));
    }
    for (int layers = 1; layers <= CachedTitle.MAX_LAYERS; layers++) {
      if (own.takers(layers) > 0) {
        site.took(layers, own.takers(layers));
      }
    }
    site.viewing(own.viewings());
  }
}
