package org.lamina.node.planner.viewing;

import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.lamina.adapter.api.BlockSource;
import org.lamina.node.planner.fill.RunningFill;
import org.lamina.node.planner.snapshot.BlockRun;
import org.lamina.node.planner.snapshot.Choice;
import org.lamina.node.planner.snapshot.Choice.Source;
import org.lamina.node.planner.snapshot.Choice.Way;
import org.lamina.node.planner.snapshot.Effects;
import org.lamina.node.planner.strategy.retrieval.BlockOption;
import org.lamina.node.planner.strategy.retrieval.OptionRanking;
import org.lamina.node.planner.strategy.retrieval.OptionRanking.Verdict;

/**
 * Says where one viewing's blocks come from and why: once when a run of like choices begins, and
 * once when it ends. Blocks that are played and blocks that are prefetched have separate runs.
 */
public final class ChoiceLog {
  /** Bounds the record of a viewing that seeks for ever. */
  private static final int MAX_CHOICES = 1000;

  private static final String NO_PEER = "no peer offers it";

  private record Run(Choice choice, String rule) {}

  private final UUID viewing;
  private final Effects effects;
  private final InstantSource clock;

  /** The runs that may go on, by whether their blocks are prefetched. */
  private final Map<Boolean, Run> open = new HashMap<>();

  private int count;

  /** Whether the choice for the block last asked for is on record. */
  private boolean explained;

  ChoiceLog(UUID viewing, Effects effects, InstantSource clock) {
    this.viewing = viewing;
    this.effects = effects;
    this.clock = clock;
  }

  /** The choice for the blocks that are being played. */
  public Optional<Choice> current() {
    return Optional.ofNullable(open.get(false)).map(Run::choice);
  }

  /** The block to be played has been chosen among several options. */
  public void weighed(Playhead playhead, int slot, OptionRanking ranking) {
    note(playhead, false, slot, ranking.verdict().orElseThrow(), ranking::inWords);
    explained = true;
  }

  /** A block to be prefetched has been chosen among several options. */
  public void weighedAhead(Playhead playhead, int slot, OptionRanking ranking) {
    note(playhead, true, slot, ranking.verdict().orElseThrow(), ranking::inWords);
  }

  /** Whatever was on record for the block to be played no longer holds. */
  public void nextBlock() {
    explained = false;
  }

  public void fromDisk(Playhead playhead, BlockSource.Stored stored) {
    supplied(
        playhead,
        BlockOption.cached(stored.layers()),
        stored.layers() < Math.min(playhead.demand(), stored.block().layers())
            ? "no source can bring more layers in time"
            : "the disk has all that the viewer takes");
  }

  public void fromPeer(Playhead playhead, String peer, int layers) {
    supplied(
        playhead,
        new BlockOption(Way.UNDER_WAY, Source.PEER, peer, layers, 0, 0),
        "it has come, and is in memory");
  }

  /**
   * The block to be played comes from a fill.
   *
   * @param started whether the fill was started for this block
   */
  public void fromFill(Playhead playhead, RunningFill fill, boolean started) {
    if (!fill.title().isLive()) {
      supplied(
          playhead,
          option(playhead, fill, started ? Way.NEW : fill.way()),
          started ? NO_PEER : "a fill brings it already");
    }
  }

  public void prefetched(Playhead playhead, RunningFill fill) {
    int slot = fill.order().from().time().slot();
    Run run = open.get(true);
    if (run == null
        || run.choice().blocks().last() != slot
        || run.choice().source() != Source.ORIGIN) {
      Verdict verdict = new Verdict(option(playhead, fill, Way.NEW), NO_PEER);
      note(playhead, true, slot, verdict, () -> "");
    }
  }

  void close() {
    open.values().forEach(this::end);
  }

  private void supplied(Playhead playhead, BlockOption option, String rule) {
    if (!explained) {
      note(playhead, false, playhead.slot(), new Verdict(option, rule), () -> "");
    }
  }

  /**
   * @param figures asked for only if a run begins
   */
  private void note(
      Playhead playhead, boolean ahead, int slot, Verdict verdict, Supplier<String> figures) {
    BlockOption option = verdict.option();
    Run run = open.get(ahead);
    if (run != null && continues(run, slot, verdict, playhead)) {
      open.put(ahead, new Run(run.choice().upTo(slot), run.rule()));
      return;
    }
    Optional.ofNullable(open.remove(ahead)).ifPresent(this::end);
    if (count < MAX_CHOICES) {
      String detail = figures.get();
      Choice choice =
          new Choice(
              viewing,
              count++,
              clock.instant(),
              new BlockRun(slot, slot, option.layers()),
              ahead,
              option.way(),
              option.source(),
              option.name(),
              verdict.rule() + (detail.isEmpty() ? "" : " (" + detail + ")"));
      open.put(ahead, new Run(choice, verdict.rule()));
      effects.choices().add(choice);
    }
  }

  private void end(Run run) {
    if (run.choice().blocks().last() > run.choice().blocks().first()) {
      effects.choices().add(run.choice());
    }
  }

  /** A block that is waited for is chosen more than once, and only a change of source is news. */
  private static boolean continues(Run run, int slot, Verdict verdict, Playhead playhead) {
    Choice choice = run.choice();
    BlockOption option = verdict.option();
    int last = choice.blocks().last();
    return choice.source() == option.source()
        && choice.name().equals(option.name())
        && choice.blocks().layers() == option.layers()
        && (slot == last
            || (slot > last
                && choice.way() == option.way()
                && run.rule().equals(verdict.rule())
                && !playhead.lastSeek().isAfter(choice.at())));
  }

  private static BlockOption option(Playhead playhead, RunningFill fill, Way way) {
    int layers = Math.min(playhead.demand(), fill.layers());
    return new BlockOption(way, Source.ORIGIN, fill.route().name(), layers, 0, 0);
  }
}
