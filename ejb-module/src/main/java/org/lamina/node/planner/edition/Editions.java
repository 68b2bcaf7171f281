package org.lamina.node.planner.edition;

import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.lamina.adapter.api.Trouble;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.media.title.Validity;
import org.lamina.node.count.Subject.Cause;
import org.lamina.node.planner.catalog.CacheIndex;
import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.catalog.Freshness;
import org.lamina.node.planner.catalog.RecentHoles;
import org.lamina.node.planner.catalog.RecordingTimes;
import org.lamina.node.planner.catalog.SetAsides;
import org.lamina.node.planner.catalog.Timeline;
import org.lamina.node.planner.eviction.Evictor;
import org.lamina.node.planner.fill.RunningFill;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.peer.RunningFetches;
import org.lamina.node.planner.snapshot.Effects;
import org.lamina.node.planner.snapshot.SetAside;

/**
 * How editions enter and leave the index. Whatever shows that an origin has changed comes here: a
 * pinned recording then stays, any other pinned title is set aside, and the rest is dropped.
 */
public record Editions(
    CacheIndex index,
    Freshness freshness,
    SetAsides setAsides,
    RecentHoles holes,
    RunningFills fills,
    RunningFetches fetches,
    Evictor evictor,
    EmptyTitles empty,
    TitleInvalidator invalidator,
    Effects effects) {
  public static final String NO_STORE =
      "its origin forbids storing it, with Cache-Control: no-store or private";

  /** Adds a title whose name is not in the index. */
  public CachedTitle add(Title title) {
    CachedTitle cached = index.add(title);
    empty.seen(cached);
    return cached;
  }

  /** Whether a title is served whatever its origin now says of it. */
  public boolean isPermanent(CachedTitle title) {
    return holdsPinnedFootage(title) && RecordingTimes.isRecording(title.title());
  }

  /** Takes in what a title's origin now says it is, and returns the edition to serve. */
  public Title described(TitleName name, Description description) {
    CachedTitle known = index.named(name);
    if (known != null) {
      Description before = known.description();
      if ((before.equals(description) && !before.validity().contradicts(description.validity()))
          || (isPermanent(known) && revise(known, description))) {
        relabel(known, description);
        confirm(known, description.validity());
        allow(known, before.validity().caching().stricter(description.validity().caching()));
        return index.contains(known) ? freshness.current(known) : described(name, description);
      }
      retire(known, SetAside.CHANGED);
    }
    Title title = new Title(name, UUID.randomUUID(), description);
    if (description.duration() == null) {
      return title;
    }
    CachedTitle added = introduce(title);
    setAsides.described(added.id());
    return freshness.current(added);
  }

  /**
   * Takes in what the origin's Cache-Control allows. Only a fill can relax that, since an origin
   * may say it only when media is set up.
   */
  public void allow(CachedTitle title, Caching caching) {
    Description description = title.description();
    if (description.validity().caching() != caching) {
      title.redescribe(description.with(description.validity().with(caching)));
      effects.changed(title.id(), 0);
    }
    if (title.bytes() > 0 && !freshness.mayStore(title)) {
      if (holdsPinnedFootage(title)) {
        outdated(title, NO_STORE);
      } else {
        invalidator.purge(title, Cause.CHANGED);
      }
    }
  }

  /** The edition that a viewing starts on. */
  public CachedTitle toWatch(Title title) throws Refusal {
    boolean revived = index.named(title.name()) == null && empty.revive(title.edition());
    CachedTitle cached = revived ? introduce(title) : index.ofEdition(title.edition());
    if (cached == null) {
      throw new Refusal(Refusal.Kind.GONE, "the title has changed since it was described");
    }
    used(cached);
    return cached;
  }

  /**
   * A title has a new viewing or preload, which keeps it in the index and looks at its recent holes
   * again.
   */
  public void used(CachedTitle title) {
    empty.used(title);
    holes.askAgain(title);
  }

  /** The origin no longer has a title as it is cached. */
  public void outdated(CachedTitle title, String cause) {
    if (!isPermanent(title)) {
      retire(title, cause);
    }
  }

  /** A fill has found that its origin has changed. */
  public void fillFoundChange(RunningFill fill, String cause) {
    if (isPermanent(fill.title())) {
      invalidator.noLongerAtOrigin(fill, cause);
    } else {
      retire(fill.title(), SetAside.CHANGED + ": " + cause);
    }
  }

  /** Whether a filled block may be stored. Cached footage that contradicts it makes way. */
  public boolean accepts(RunningFill fill, Block block) {
    CachedTitle title = fill.title();
    Timeline timeline = title.timeline();
    if (RecordingGrowth.outgrown(fill.order().title().description(), title.description())
            .test(block)
        || ShortBlocks.isShort(timeline, block)) {
      return false;
    }
    holes.offered(title, block);
    RecordingGrowth.replacedBy(fill, block)
        .or(() -> ShortBlocks.replacedBy(timeline, block))
        .ifPresent(old -> evictor.drop(title, old, Cause.CHANGED));
    ShortBlocks.shortAfter(timeline, block).ifPresent(CachedBlock::outgrow);
    if (timeline.fits(block)) {
      return true;
    }
    String cause =
        "at " + block.start().time() + " s the origin now has other footage than the cache";
    if (holdsPinnedFootage(title)) {
      outdated(title, cause);
      return false;
    }
    effects.troubled(title.name(), Trouble.Kind.CHANGED, "the cached copy is emptied: " + cause);
    invalidator.purge(title, Cause.CHANGED);
    return true;
  }

  /**
   * Takes all of an origin's titles out of the index.
   *
   * @param removed whether the origin is gone, which deletes even its pinned footage
   */
  public void originMoved(String origin, boolean removed) {
    empty.forgetExpired();
    for (CachedTitle title : List.copyOf(index.titles(origin))) {
      if (!removed && holdsPinnedFootage(title)) {
        setAside(title, SetAside.MOVED);
      }
      remove(title, Cause.MOVED, "its origin has been removed or given another URL");
    }
  }

  private boolean holdsPinnedFootage(CachedTitle title) {
    return index.isPinned(title.id()) && evictor.bytesOf(title) > 0;
  }

  private CachedTitle introduce(Title title) {
    empty.makeRoom();
    CachedTitle added = add(title);
    freshness.confirm(added, title.description().validity().age());
    effects.changed(added.id(), null);
    return added;
  }

  /** Takes in a pinned recording's new times, and says whether it stays in its edition. */
  private boolean revise(CachedTitle title, Description stated) {
    Description next = RecordingGrowth.revised(title, stated).orElse(null);
    if (next != null && !next.equals(title.description())) {
      invalidator.grow(title, next);
    }
    return next != null;
  }

  /** Takes in new labels, with which a description is still equal to the one that is known. */
  private void relabel(CachedTitle title, Description stated) {
    Description known = title.description();
    if (known.equals(stated) && !known.media().equals(stated.media())) {
      title.redescribe(stated.with(known.validity()));
      effects.changed(title.id(), 0);
    }
  }

  private void confirm(CachedTitle title, Validity stated) {
    Description description = title.description();
    Validity before = description.validity();
    String validator = stated.validator().isEmpty() ? before.validator() : stated.validator();
    Validity now =
        new Validity(
            validator, stated.lifetime(), stated.growing(), Duration.ZERO, before.caching());
    title.redescribe(description.with(now));
    empty.seen(title);
    // An empty title was not checked, so its description says nothing of footage on its way.
    if (title.bytes() > 0 || (!fills.isFilling(title) && fetches.of(title).isEmpty())) {
      freshness.confirm(title, stated.age());
    }
    // A lifetime that only counts down is not written, since every title is checked after a start.
    if (!now.validator().equals(before.validator())
        || now.growing() != before.growing()
        || (now.lifetime() == null) != (before.lifetime() == null)) {
      effects.changed(title.id(), 0);
    }
  }

  private void retire(CachedTitle title, String cause) {
    if (holdsPinnedFootage(title)) {
      setAside(title, cause);
    } else if (title.bytes() > 0) {
      effects.troubled(title.name(), Trouble.Kind.CHANGED, "the cached copy is dropped: " + cause);
    }
    remove(title, Cause.CHANGED, cause.startsWith(SetAside.CHANGED) ? SetAside.CHANGED : cause);
  }

  private void setAside(CachedTitle title, String cause) {
    effects.troubled(title.name(), Trouble.Kind.CHANGED, "the pinned copy is set aside: " + cause);
    long bytes = evictor.bytesOf(title);
    setAsides.add(title, bytes, invalidator.detachFiles(title), cause);
  }

  private void remove(CachedTitle title, Cause why, String cause) {
    invalidator.remove(title, why, cause);
    empty.forget(title);
  }
}
