package org.lamina.node.planner.edition;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.lamina.media.block.Block;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Description;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.catalog.RecordingTimes;
import org.lamina.node.planner.catalog.Timeline;
import org.lamina.node.planner.fill.RunningFill;

/**
 * The rules by which a pinned recording stays in its edition while its recorder's times change. It
 * gains the footage that the recorder has gained, and keeps what the recorder has overwritten.
 */
final class RecordingGrowth {
  private RecordingGrowth() {}

  /**
   * The description that a recording has once its recorder states another. Empty if the recorder
   * has all of it and more before its start, which needs another timeline and so another edition.
   */
  static Optional<Description> revised(CachedTitle title, Description stated) {
    Description known = title.description();
    if (!RecordingTimes.tracks(known).equals(RecordingTimes.tracks(stated))) {
      return Optional.of(known);
    }
    RecordingTimes before = RecordingTimes.of(known).orElse(null);
    RecordingTimes now = RecordingTimes.of(stated).orElse(null);
    if (before != null && now != null) {
      return now.start().isBefore(before.start()) && now.covers(before)
          ? Optional.empty()
          : Optional.of(before.extendedBy(now).applyTo(known));
    }
    boolean longer =
        before == null
            && now == null
            && known.validity().growing()
            && title
                .duration()
                .isBefore(Objects.requireNonNullElse(stated.duration(), MediaTime.ZERO));
    return Optional.of(longer ? stated.with(known.validity()) : known);
  }

  /** Tells the blocks, made under one description, that pass over footage which a later one has. */
  static Predicate<Block> outgrown(Description known, Description next) {
    if (known.equals(next)) {
      return block -> false;
    }
    Optional<RecordingTimes> before = RecordingTimes.of(known);
    Optional<RecordingTimes> now = RecordingTimes.of(next);
    return block -> {
      MediaTime from = block.start().time();
      MediaTime to = block.end().time();
      return (block.last() && !Objects.equals(known.duration(), next.duration()))
          || !before
              .map(times -> times.footage(from, to))
              .equals(now.map(times -> times.footage(from, to)));
    };
  }

  /** The outgrown block on disk whose footage a fill has now brought again, with every layer. */
  static Optional<CachedBlock> replacedBy(RunningFill fill, Block block) {
    Timeline timeline = fill.title().timeline();
    return Optional.ofNullable(timeline.block(block.number()))
        .filter(
            old ->
                old.isOutgrown()
                    && old.block().start().matches(block.start())
                    && fill.layers() >= block.layers()
                    && !fill.route().isRelayed()
                    && timeline.fitsBetweenOthers(block));
  }
}
