package org.lamina.node.planner;

import java.util.Optional;
import java.util.function.Supplier;
import org.lamina.adapter.api.BlockSource;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.peer.BlockOption;
import org.lamina.node.planner.peer.Provisioning;
import org.lamina.node.planner.snapshot.BlockRun;
import org.lamina.node.planner.snapshot.Choice;

/**
 * Says where each viewing's blocks come from and why: once when a run of like choices begins, and
 * once when it ends.
 */
record Reasons(Cast cast) {
  /** Bounds the record of a viewing that seeks for ever. */
  private static final int MAX_CHOICES = 1000;

  /** A run that may go on. */
  record Open(Choice choice, String rule) {}

  /** For a block with nothing to weigh. */
  void supplied(ViewingState watcher, BlockOption option, String rule) {
    if (!watcher.explained && !watcher.title.isLive()) {
      note(watcher, false, watcher.slot(), new Provisioning.Verdict(option, rule), () -> "");
    }
  }

  void supplied(ViewingState watcher, BlockSource supply, boolean started) {
    RunningFill fill = watcher.fill;
    if (supply instanceof BlockSource.Stored stored) {
      supplied(
          watcher,
          BlockOption.cached(stored.layers()),
          stored.layers() < Math.min(watcher.demand, stored.block().layers())
              ? "no source can bring more layers in time"
              : "the disk has all that the viewer takes");
    } else if (fill != null) {
      supplied(
          watcher,
          fromOrigin(watcher, fill, started ? Choice.Way.NEW : fill.way()),
          started ? "no peer offers it" : "a fill brings it already");
    }
    watcher.explained = false;
  }

  void prefetched(ViewingState watcher, RunningFill fill) {
    int slot = SlotGrid.slot(fill.order.from().time().micros());
    Open open = watcher.reasons.get(true);
    if (open == null
        || open.choice().blocks().last() != slot
        || open.choice().source() != Choice.Source.ORIGIN) {
      note(
          watcher,
          true,
          slot,
          new Provisioning.Verdict(fromOrigin(watcher, fill, Choice.Way.NEW), "no peer offers it"),
          () -> "");
    }
  }

  /**
   * @param figures asked for only if a run begins
   */
  void note(
      ViewingState watcher,
      boolean ahead,
      int slot,
      Provisioning.Verdict verdict,
      Supplier<String> figures) {
    BlockOption option = verdict.option();
    Open open = watcher.reasons.get(ahead);
    if (open != null && continues(open, slot, verdict, watcher)) {
      watcher.reasons.put(ahead, new Open(open.choice().upTo(slot), open.rule()));
      return;
    }
    Optional.ofNullable(watcher.reasons.remove(ahead)).ifPresent(this::close);
    if (watcher.choices < MAX_CHOICES) {
      String detail = figures.get();
      Choice choice =
          new Choice(
              watcher.id,
              watcher.choices++,
              cast.clock.instant(),
              new BlockRun(slot, slot, option.layers()),
              ahead,
              option.way(),
              option.source(),
              option.name(),
              verdict.rule() + (detail.isEmpty() ? "" : " (" + detail + ")"));
      watcher.reasons.put(ahead, new Open(choice, verdict.rule()));
      cast.effects.choices().add(choice);
    }
  }

  void left(ViewingState watcher) {
    watcher.reasons.values().forEach(this::close);
  }

  private void close(Open open) {
    if (open.choice().blocks().last() > open.choice().blocks().first()) {
      cast.effects.choices().add(open.choice());
    }
  }

  /** A block that is waited for is chosen again and again, and only a change of source is news. */
  private static boolean continues(
      Open open, int slot, Provisioning.Verdict verdict, ViewingState watcher) {
    Choice run = open.choice();
    BlockOption option = verdict.option();
    int last = run.blocks().last();
    return run.source() == option.source()
        && run.name().equals(option.name())
        && run.blocks().layers() == option.layers()
        && (slot == last
            || (slot > last
                && run.way() == option.way()
                && open.rule().equals(verdict.rule())
                && !watcher.since.isAfter(run.at())));
  }

  private static BlockOption fromOrigin(ViewingState watcher, RunningFill fill, Choice.Way way) {
    return new BlockOption(
        way, Choice.Source.ORIGIN, fill.lane, Math.min(watcher.demand, fill.order.layers()), 0, 0);
  }
}
