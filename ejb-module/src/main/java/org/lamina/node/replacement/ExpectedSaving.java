package org.lamina.node.replacement;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lamina.node.index.CachedBlock;
import org.lamina.node.index.CachedTitle;
import org.lamina.node.popularity.Forecast;
import org.lamina.node.popularity.Interest;
import org.lamina.rtsp.api.Block;

/**
 * Lamina's own policy: what goes first is what is expected to save the fewest bytes on the link for
 * each byte that it holds, and a new block is stored only if it is worth more than what it would
 * push out. The expectation is the title's aged rate of viewings, times the chance that a viewing
 * plays the block, times the {@link Saving} of its layers. Worths are its logarithm.
 */
final class ExpectedSaving extends ByTitle {
  /**
   * Viewings move the site's habits, so after a second with any, this many titles are revisited.
   */
  private static final int REVISITED = 8;

  private final Replacements.Context context;
  private final Forecast forecast;

  /** The rate that each title's worth was reckoned with. */
  private final Map<CachedTitle, Double> logRates = new LinkedHashMap<>();

  private double halfLife;
  private long viewings;

  ExpectedSaving(Replacements.Context context) {
    super(context.popularity());
    this.context = context;
    forecast = context.popularity().forecast();
    halfLife = forecast.halfLifeSeconds();
  }

  @Override
  public @Nullable Victim victim() {
    followHalfLife();
    return super.victim();
  }

  @Override
  public void tend() {
    followHalfLife();
    if (viewings != forecast.viewings()) {
      viewings = forecast.viewings();
      logRates.keySet().stream().limit(REVISITED).forEach(this::changed);
    }
    super.tend();
  }

  @Override
  public void changed(CachedBlock block) {
    if (block.title().blocks().isEmpty()) {
      removed(block.title());
    } else {
      super.changed(block);
    }
  }

  @Override
  public void removed(CachedTitle title) {
    super.removed(title);
    logRates.remove(title);
  }

  @Override
  protected @Nullable Victim cheapest(CachedTitle title) {
    Interest interest = context.popularity().of(title);
    Saving saving = saving(title, interest);
    BitSet inPlay = context.stage().inPlay(title);
    double logRate = logRate(interest);
    logRates.remove(title);
    logRates.put(title, logRate);
    Victim cheapest = null;
    for (int grade = title.layers(); grade > 0; grade--) {
      Coldest coldest =
          Coldest.of(
              title, interest, grade, inPlay, part -> forecast.chanceOfPart(interest, part, 0));
      if (coldest != null) {
        Saving.Cut cut = saving.cheapestCut(grade);
        double worth = logRate + Math.log(coldest.warmth() * cut.savedPerByte());
        cheapest =
            cheapest == null || worth < cheapest.worth()
                ? Victim.of(coldest.block(), cut.fromLayer(), worth)
                : cheapest;
      }
    }
    return cheapest;
  }

  @Override
  public int layersWorth(CachedTitle title, Block block, int layers, Victim victim) {
    Interest interest = context.popularity().of(title);
    Saving saving = saving(title, interest);
    double chance = forecast.chanceOfPart(interest, interest.part(block.id().number()), 1);
    int worthwhile = layers;
    while (worthwhile > 0) {
      Saving.Cut cut = saving.cheapestCut(worthwhile);
      if (logRate(interest) + Math.log(chance * cut.savedPerByte()) > victim.worth()) {
        break;
      }
      worthwhile = cut.fromLayer();
    }
    return worthwhile;
  }

  private Saving saving(CachedTitle title, Interest interest) {
    double[] sizes =
        IntStream.range(0, title.layers()).mapToDouble(title.shape()::bytesPerSecond).toArray();
    return new Saving(
        sizes,
        forecast.chanceOfLayers(interest, sizes.length),
        context.terms().weights(),
        context.stage().isLayered(title));
  }

  /** A title that was never played is below all that were, and still has tails and heads. */
  private double logRate(Interest interest) {
    return Math.max(0, forecast.logRate(interest));
  }

  private void followHalfLife() {
    if (halfLife != forecast.halfLifeSeconds()) {
      halfLife = forecast.halfLifeSeconds();
      revalue(
          victim -> {
            CachedTitle title = victim.block().title();
            double now = logRate(context.popularity().of(title));
            return victim.worth() - requireNonNull(logRates.put(title, now)) + now;
          });
    }
  }
}
