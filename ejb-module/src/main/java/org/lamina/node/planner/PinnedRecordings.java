package org.lamina.node.planner;

import java.util.Objects;
import java.util.Optional;
import org.lamina.media.block.Block;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Description;
import org.lamina.node.count.Subject.Cause;
import org.lamina.node.planner.index.CachedBlock;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.snapshot.CacheChange;
import org.lamina.node.planner.snapshot.Preload;

/**
 * Keeps a pinned recording in its edition while its recorder's times change. It gains the footage
 * that the recorder has gained, and keeps what the recorder has overwritten.
 */
final class PinnedRecordings {
  private final Cast cast;

  PinnedRecordings(Cast cast) {
    this.cast = cast;
  }

  /**
   * Takes in another description. Says false if the recorder has all of the recording and more
   * before its start, which needs another timeline and so another edition.
   */
  boolean revise(CachedTitle title, Description stated) {
    Description known = title.title().description();
    if (!RecordingTimes.tracks(known).equals(RecordingTimes.tracks(stated))) {
      return true;
    }
    RecordingTimes before = RecordingTimes.of(known).orElse(null);
    RecordingTimes now = RecordingTimes.of(stated).orElse(null);
    if (before != null && now != null) {
      if (now.start().isBefore(before.start()) && now.covers(before)) {
        return false;
      }
      grow(title, before.extendedBy(now).applyTo(known));
    } else if (before == null
        && now == null
        && known.validity().growing()
        && title
            .duration()
            .isBefore(Objects.requireNonNullElse(stated.duration(), MediaTime.ZERO))) {
      grow(title, stated.with(known.validity()));
    }
    return true;
  }

  /** Whether a fill that began before its title gained footage has passed over some in a block. */
  boolean isOutgrown(RunningFill fill, Block block) {
    Description then = fill.order.title().description();
    Description now = fill.title.title().description();
    return !then.equals(now)
        && isOutgrown(block, then, now, RecordingTimes.of(then), RecordingTimes.of(now));
  }

  /** An outgrown block goes only now that its footage has come again. */
  void makeWayFor(RunningFill fill, Block block) {
    CachedBlock old = fill.title.block(block.id().number());
    if (old != null
        && old.isOutgrown()
        && old.block().start().matches(block.start())
        && fill.order.layers() >= block.layers()
        && !Links.isRelay(fill.lane)
        && fill.title.fitsBetweenOthers(block)) {
      cast.shelf.drop(old, 0, old.block().layers(), Cause.CHANGED);
    }
  }

  private void grow(CachedTitle title, Description next) {
    Description known = title.title().description();
    if (next.equals(known)) {
      return;
    }
    Optional<RecordingTimes> before = RecordingTimes.of(known);
    Optional<RecordingTimes> now = RecordingTimes.of(next);
    title.blocks().stream()
        .filter(cached -> isOutgrown(cached.block(), known, next, before, now))
        .forEach(CachedBlock::outgrow);
    MediaTime whole = title.duration();
    title.redescribe(next);
    // What both remember is measured by the old times.
    cast.popularity.forget(title);
    cast.freshness.forget(title);
    cast.cooperation.emptied(title);
    cast.effects.changes().add(new CacheChange(title.id(), null));
    cast.effects.standings().add(title.id());
    cast.preloads
        .get(title.id())
        .ifPresent(
            order ->
                cast.preloads.restore(
                    title,
                    order.until().isBefore(whole) ? order.until() : title.duration(),
                    order.offPeak(),
                    Preload.State.WAITING,
                    ""));
  }

  private static boolean isOutgrown(
      Block block,
      Description known,
      Description next,
      Optional<RecordingTimes> before,
      Optional<RecordingTimes> now) {
    MediaTime from = block.start().time();
    MediaTime to = block.end().time();
    return (block.last() && !Objects.equals(known.duration(), next.duration()))
        || !before
            .map(times -> times.footage(from, to))
            .equals(now.map(times -> times.footage(from, to)));
  }
}
