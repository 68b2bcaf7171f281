package org.lamina.node.planner;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.peer.Offers;
import org.lamina.node.planner.snapshot.BlockRun;
import org.lamina.node.planner.snapshot.Choice;
import org.lamina.node.planner.snapshot.TitleActivity;

/** What the planner is doing at this moment, for those who watch the node. */
public final class Sights {
  private final Cast cast;

  Sights(Cast cast) {
    this.cast = cast;
  }

  public boolean isWhole(UUID id) {
    CachedTitle title = cast.index.withId(id);
    return title != null
        && title.bytes() > 0
        && new Coverage(title).firstMissing(0, title.slots(), CachedTitle.MAX_LAYERS).isEmpty();
  }

  public TitleActivity activity(UUID id) {
    CachedTitle title = cast.index.withId(id);
    if (title == null) {
      return TitleActivity.NONE;
    }
    List<BlockRun> marked = new ArrayList<>();
    cast.marks.of(title).stream()
        .boxed()
        .flatMap(number -> Stream.ofNullable(title.block(number)))
        .forEach(
            block ->
                BlockRun.append(
                    marked,
                    new BlockRun(block.number(), block.nextNumber() - 1, block.playableLayers())));
    Stream<BlockRun> fills =
        cast.fills.of(title).stream()
            .filter(RunningFill::isRunning)
            .map(fill -> SlotGrid.slot(fill.front().micros()))
            .map(slot -> new BlockRun(slot, slot, title.layers()));
    Stream<BlockRun> transfers =
        cast.transfers.of(title).stream()
            .filter(transfer -> !transfer.arrived)
            .map(
                transfer ->
                    new BlockRun(
                        transfer.block().id().number(),
                        Math.min(title.slots(), Offers.slotAfter(transfer.block())) - 1,
                        transfer.layers()));
    return new TitleActivity(
        marked, Stream.concat(fills, transfers).toList(), cast.inquiries.offered(title));
  }

  public Optional<Choice> source(UUID viewing) {
    return Optional.ofNullable(cast.audience.find(viewing))
        .map(watcher -> watcher.reasons.get(false))
        .map(Reasons.Open::choice);
  }
}
