package org.lamina.node.planner;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.Trouble;
import org.lamina.media.block.Block;
import org.lamina.media.block.SegmentId;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.media.title.Validity;
import org.lamina.node.count.Subject.Cause;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.snapshot.CacheChange;
import org.lamina.node.planner.snapshot.SetAside;

/**
 * How editions enter and leave the index. Whatever shows that an origin has changed comes here: a
 * pinned recording then stays, any other pinned title is set aside, and the rest is dropped.
 */
final class Editions {

  static final String NO_STORE =
      "its origin forbids storing it, with Cache-Control: no-store or private";

  private final Cast cast;
  private final PinnedRecordings recordings;
  private final EmptyTitles empty;
  private final RecentHoles holes;

  /** Editions that expired while empty, for as long as a player that was told of one holds it. */
  private final Set<UUID> expired = Collections.newSetFromMap(new WeakHashMap<>());

  Editions(Cast cast) {
    this.cast = cast;
    recordings = new PinnedRecordings(cast);
    holes = new RecentHoles(cast.clock);
    empty = new EmptyTitles(cast.clock, this::isNeeded, cast.popularity::isCurrent, this::expire);
  }

  EmptyTitles emptyTitles() {
    return empty;
  }

  RecentHoles recentHoles() {
    return holes;
  }

  CachedTitle add(Title title) {
    CachedTitle cached = cast.index.add(title);
    empty.seen(cached);
    return cached;
  }

  /** Whether a title is served whatever its origin now says of it. */
  boolean isPermanent(CachedTitle title) {
    return holdsPinnedFootage(title) && RecordingTimes.isRecording(title.title());
  }

  /** Takes in what a title's origin now says it is, and returns the edition to serve. */
  Title described(TitleName name, Description description) {
    CachedTitle known = cast.index.named(name);
    if (known != null) {
      Description before = known.title().description();
      if ((before.equals(description) && !before.validity().contradicts(description.validity()))
          || (isPermanent(known) && recordings.revise(known, description))) {
        confirm(known, description.validity());
        allow(known, before.validity().caching().stricter(description.validity().caching()));
        return cast.index.contains(known)
            ? cast.freshness.current(known)
            : described(name, description);
      }
      retire(known, SetAside.CHANGED);
    }
    Title title = new Title(name, UUID.randomUUID(), description);
    if (description.duration() == null) {
      return title;
    }
    CachedTitle added = introduce(title);
    cast.setAsides.described(added.id());
    return cast.freshness.current(added);
  }

  /**
   * Takes in what the origin's Cache-Control allows. Only a fill can relax that, since an origin
   * may say it in its answer to SETUP alone.
   */
  void allow(CachedTitle title, Caching caching) {
    Description description = title.title().description();
    if (description.validity().caching() != caching) {
      title.redescribe(description.with(description.validity().with(caching)));
      cast.effects.changes().add(new CacheChange(title.id(), 0));
    }
    if (title.bytes() > 0 && !cast.freshness.mayStore(title)) {
      if (holdsPinnedFootage(title)) {
        outdated(title, NO_STORE);
      } else {
        purge(title, Cause.CHANGED);
      }
    }
  }

  /** The edition that a viewing starts on; null if the title has changed since it was described. */
  @Nullable CachedTitle toWatch(Title title) {
    CachedTitle cached =
        cast.index.named(title.name()) == null && expired.remove(title.edition())
            ? introduce(title)
            : cast.index.ofEdition(title.edition());
    if (cached != null) {
      empty.used(cached);
    }
    return cached;
  }

  /** The origin no longer has a title as it is cached. */
  void outdated(CachedTitle title, String cause) {
    if (!isPermanent(title)) {
      retire(title, cause);
    }
  }

  /** A fill has found that its origin has changed. */
  void fillFoundChange(RunningFill fill, FillOutcome outcome) {
    if (isPermanent(fill.title)) {
      cast.freshness.doubt(fill.title);
      if (fill.order.title().description().equals(fill.title.title().description())) {
        cast.preloads.titleGone(fill.title, outcome.cause());
      }
    } else {
      retire(fill.title, SetAside.CHANGED + ": " + outcome.cause());
    }
  }

  /** Whether a filled block may be stored. Cached footage that contradicts it makes way. */
  boolean accepts(RunningFill fill, Block block) {
    CachedTitle title = fill.title;
    var shortBlocks = new ShortBlocks(cast.shelf);
    if (recordings.isOutgrown(fill, block) || shortBlocks.isShort(title, block)) {
      return false;
    }
    holes.offered(title, block);
    recordings.makeWayFor(fill, block);
    shortBlocks.makeWayFor(title, block);
    if (title.fits(block)) {
      return true;
    }
    String cause =
        "at " + block.start().time() + " s the origin now has other footage than the cache";
    if (holdsPinnedFootage(title)) {
      outdated(title, cause);
      return false;
    }
    cast.effects.troubled(title, Trouble.Kind.CHANGED, "the cached copy is emptied: " + cause);
    purge(title, Cause.CHANGED);
    return true;
  }

  /** Whoever removes an origin deletes its footage, pinned or not. */
  void originMoved(String origin) {
    boolean removed = cast.links.find(origin).isEmpty();
    expired.clear();
    for (CachedTitle title : List.copyOf(cast.index.titles(origin))) {
      if (!removed && holdsPinnedFootage(title)) {
        setAside(title, SetAside.MOVED);
      }
      remove(title, Cause.MOVED, "its origin has been removed or given another URL");
    }
  }

  /** Peers' copies count again once they match the origin's. */
  void purge(CachedTitle title, Cause why) {
    dropBlocks(title, why);
    cast.relations.doubt(title);
  }

  private boolean holdsPinnedFootage(CachedTitle title) {
    return cast.pins.contains(title.id()) && cast.shelf.bytesOf(title) > 0;
  }

  private CachedTitle introduce(Title title) {
    empty.makeRoom();
    CachedTitle added = add(title);
    cast.freshness.confirm(added, title.description().validity().age());
    cast.effects.changes().add(new CacheChange(added.id(), null));
    return added;
  }

  /** The table is spared a lifetime that only counts down, since a start checks those anyway. */
  private void confirm(CachedTitle title, Validity stated) {
    Description description = title.title().description();
    Validity before = description.validity();
    Validity now =
        new Validity(
                stated.validator().isEmpty() ? before.validator() : stated.validator(),
                stated.lifetime(),
                stated.growing(),
                Duration.ZERO,
                Caching.UNRESTRICTED)
            .with(before.caching());
    title.redescribe(description.with(now));
    empty.seen(title);
    // An empty title was not checked, so its description says nothing of footage on its way.
    if (title.bytes() > 0
        || (cast.fills.of(title).stream().noneMatch(RunningFill::isRunning)
            && cast.transfers.of(title).isEmpty())) {
      cast.freshness.confirm(title, stated.age());
    }
    if (!now.validator().equals(before.validator())
        || now.growing() != before.growing()
        || (now.lifetime() == null) != (before.lifetime() == null)) {
      cast.effects.changes().add(new CacheChange(title.id(), 0));
    }
  }

  private void retire(CachedTitle title, String cause) {
    if (holdsPinnedFootage(title)) {
      setAside(title, cause);
    } else if (title.bytes() > 0) {
      cast.effects.troubled(title, Trouble.Kind.CHANGED, "the cached copy is dropped: " + cause);
    }
    remove(title, Cause.CHANGED, cause.startsWith(SetAside.CHANGED) ? SetAside.CHANGED : cause);
  }

  private void setAside(CachedTitle title, String cause) {
    cast.effects.troubled(title, Trouble.Kind.CHANGED, "the pinned copy is set aside: " + cause);
    var edition =
        new SetAside(
            title.title().edition(),
            title.id(),
            title.name(),
            "",
            title.duration(),
            cast.shelf.bytesOf(title),
            cast.clock.instant(),
            cause,
            false);
    List<SegmentId> files = cast.shelf.release(title);
    cast.setAsides.add(edition, files);
    cast.relations.doubt(title);
  }

  private boolean isNeeded(CachedTitle title) {
    return title.bytes() > 0
        || cast.isExempt(title)
        || !cast.audience.of(title).isEmpty()
        || !cast.fills.of(title).isEmpty();
  }

  private void expire(CachedTitle title) {
    cast.preloads.cancel(title.id());
    remove(title, Cause.SPACE, "");
    expired.add(title.title().edition());
  }

  /**
   * @param cause what its open preload, if it has one, fails with
   */
  private void remove(CachedTitle title, Cause why, String cause) {
    dropBlocks(title, why);
    if (!cause.isEmpty() && title.shape().isMeasured()) {
      cast.relations.doubt(title);
    }
    cast.preloads.titleGone(title, cause);
    cast.popularity.forget(title);
    cast.index.remove(title);
    empty.forget(title);
    cast.freshness.forget(title);
    cast.effects.changes().add(new CacheChange(title.id(), null));
    cast.effects.standings().add(title.id());
  }

  private void dropBlocks(CachedTitle title, Cause why) {
    cast.shelf.purge(title, why);
    cast.repairs.forget(title);
    cast.cooperation.emptied(title);
  }
}
