package org.lamina.node.planner.strategy.replacement;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.block.Block;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotSet;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.popularity.Forecast;
import org.lamina.node.planner.popularity.TitlePopularity;

/**
 * Lamina's own policy: what goes first is what is expected to save the fewest bytes on the link for
 * each byte that it holds, and a new block is stored only if it is worth more than what it would
 * push out. The expectation is the title's aged rate of viewings, times the chance that a viewing
 * plays the block, times the {@link Saving} of its layers. Worths are its logarithm.
 */
final class ExpectedSaving extends ByTitle {
  /** Viewings move the site's habits, so each has a title revisited: at most this many a second. */
  private static final int REVISITED = 8;

  /**
   * After a change of half-life every title is revisited: so many a choice, and so many a second.
   */
  private static final int CATCH_UP_IN_CHOICE = 16;

  private static final int CATCH_UP_IN_SECOND = 500;

  private final Forecast forecast;

  /** The titles on disk, first those whose worth was computed longest ago. */
  private final Set<CachedTitle> byAge = new LinkedHashSet<>();

  private double halfLife;
  private long viewings;

  /** At most so many titles still have the worth that an earlier half-life gave them. */
  private int outdated;

  ExpectedSaving(ReplacementSetup setup) {
    super(setup);
    forecast = setup.popularity().forecast();
    halfLife = forecast.halfLifeSeconds();
  }

  @Override
  public @Nullable Victim victim() {
    catchUp(CATCH_UP_IN_CHOICE);
    return super.victim();
  }

  @Override
  public void tend() {
    catchUp(CATCH_UP_IN_SECOND);
    revisit((int) Math.min(REVISITED, forecast.viewings() - viewings));
    viewings = forecast.viewings();
    super.tend();
  }

  @Override
  public void changed(CachedTitle title, CachedBlock block) {
    if (title.timeline().isEmpty()) {
      removed(title);
    } else {
      super.changed(title, block);
    }
  }

  @Override
  public void removed(CachedTitle title) {
    super.removed(title);
    byAge.remove(title);
  }

  @Override
  protected @Nullable Victim cheapest(CachedTitle title) {
    TitlePopularity watched = setup.popularity().of(title);
    Saving saving = saving(title, watched);
    SlotSet spared = setup.inUse().spared(title);
    double logRate = logRate(watched);
    renew(title);
    Victim cheapest = null;
    for (int grade = title.layers(); grade > 0; grade--) {
      Coldest coldest =
          Coldest.of(title, watched, grade, spared, forecast.chanceOfParts(watched, 0));
      if (coldest != null) {
        Saving.Cut cut = saving.cheapestCut(grade);
        double worth = logRate + Math.log(coldest.warmth() * cut.savedPerByte());
        cheapest =
            cheapest == null || worth < cheapest.worth()
                ? Victim.of(title, coldest.block(), cut.fromLayer(), worth)
                : cheapest;
      }
    }
    return cheapest;
  }

  @Override
  public int layersWorth(CachedTitle title, Block block, int layers, Victim victim) {
    TitlePopularity watched = setup.popularity().of(title);
    Saving saving = saving(title, watched);
    // The viewer for whom a block was fetched can have played it by the time it is offered.
    int pending =
        setup.inUse().hasJustPlayed(title, block.start().time().plus(MediaTime.TOLERANCE)) ? 0 : 1;
    double chance =
        forecast.chanceOfParts(watched, pending).applyAsDouble(watched.part(block.number()));
    int worthwhile = layers;
    while (worthwhile > 0) {
      Saving.Cut cut = saving.cheapestCut(worthwhile);
      if (logRate(watched) + Math.log(chance * cut.savedPerByte()) > victim.worth()) {
        break;
      }
      worthwhile = cut.fromLayer();
    }
    return worthwhile;
  }

  private Saving saving(CachedTitle title, TitlePopularity watched) {
    double[] sizes =
        IntStream.range(0, title.layers()).mapToDouble(title.averages()::bytesPerSecond).toArray();
    return new Saving(
        sizes,
        forecast.chanceOfLayers(watched, sizes.length),
        setup.terms().weights(),
        setup.inUse().isLayered(title),
        title.averages().splittingBytesPerSecond());
  }

  /** A title that was never played is below all that were, and still has tails and heads. */
  private double logRate(TitlePopularity watched) {
    return Math.max(0, forecast.logRate(watched));
  }

  private void catchUp(int most) {
    if (halfLife != forecast.halfLifeSeconds()) {
      halfLife = forecast.halfLifeSeconds();
      outdated = byAge.size();
    }
    if (outdated > 0) {
      revisit(Math.min(most, outdated));
      outdated -= most;
    }
  }

  private void revisit(int count) {
    for (CachedTitle title : byAge.stream().limit(count).toList()) {
      renew(title);
      changed(title);
    }
  }

  private void renew(CachedTitle title) {
    byAge.remove(title);
    byAge.add(title);
  }
}
