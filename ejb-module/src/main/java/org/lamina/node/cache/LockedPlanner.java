package org.lamina.node.cache;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.lamina.adapter.api.MediaCommands;
import org.lamina.adapter.api.PeerCommands;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.adapter.api.PeerQuery;
import org.lamina.adapter.api.Trouble;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.block.SegmentId;
import org.lamina.media.title.TitleName;
import org.lamina.node.count.Counters;
import org.lamina.node.planner.Planner;
import org.lamina.node.planner.snapshot.CacheChange;
import org.lamina.node.planner.snapshot.Effects;
import org.lamina.node.planner.snapshot.StandingsChanged;
import org.lamina.node.planner.snapshot.Troubled;

/** The planner behind its lock. Each decision's effects are carried out once the lock is free. */
public final class LockedPlanner {
  /** A decision that can refuse. */
  public interface Decision<T> {
    T make(Planner planner) throws Refusal;
  }

  /** The writing of a block's files. */
  interface Writing {
    void run() throws IOException;
  }

  private static final Logger LOG = Logger.getLogger(LockedPlanner.class.getName());

  /** A purge has an effect for each block, and all may fail alike. */
  private static final int MAX_ATTACHED = 3;

  private final Planner planner;
  private final MediaCommands adapter;
  private final ScheduledExecutorService alarms;
  private final Consumer<CacheChange> changed;
  private final Consumer<StandingsChanged> standings;
  private final Consumer<Troubled> troubled;
  private final PendingChoices choices = new PendingChoices();

  /** Segments that the planner no longer counts, and whose files are still there. */
  private final Queue<SegmentId> toDelete = new ConcurrentLinkedQueue<>();

  private final Object deleting = new Object();

  /**
   * @param alarms ends the waits of viewings on time, and so must run nothing slow
   */
  LockedPlanner(
      Planner planner,
      MediaCommands adapter,
      ScheduledExecutorService alarms,
      Consumer<CacheChange> changed,
      Consumer<StandingsChanged> standings,
      Consumer<Troubled> troubled) {
    this.planner = planner;
    this.adapter = adapter;
    this.alarms = alarms;
    this.changed = changed;
    this.standings = standings;
    this.troubled = troubled;
  }

  public <T> T decide(Decision<T> decision) throws Refusal {
    Effects effects = null;
    try {
      synchronized (planner) {
        try {
          return decision.make(planner);
        } finally {
          effects = planner.effects();
          toDelete.addAll(effects.drops());
        }
      }
    } finally {
      if (effects != null) {
        carryOut(effects);
      }
    }
  }

  public <T> T ask(Function<Planner, T> question) {
    try {
      return decide(question::apply);
    } catch (Refusal impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  public void tell(Consumer<Planner> news) {
    ask(
        same -> {
          news.accept(same);
          return true;
        });
  }

  /** A failure is logged and not thrown, which would cancel every later tick. */
  void tick() {
    try {
      tell(Planner::tick);
      shrink();
    } catch (RuntimeException failure) {
      LOG.log(Level.SEVERE, "the cache's upkeep failed", failure);
    }
  }

  /** Evicts down to the low water mark, and lets viewings have the lock in between. */
  void shrink() {
    boolean more = true;
    while (more) {
      more = ask(Planner::shrink);
    }
  }

  /** Stores those layers of a fill's block that the planner admits. */
  public void storeFilled(long fill, Block block) {
    List<Integer> layers = ask(same -> same.fills().reserveLayers(fill, block));
    if (!layers.isEmpty()) {
      boolean written = write(block.id(), () -> adapter.store(fill, block, layers));
      tell(same -> same.fills().written(fill, block, layers, written));
    }
  }

  /** Stores those layers of a block from a peer that the planner admits. */
  public void storeFetched(String peer, long fetch, Block block, int fetchedLayers) {
    List<Integer> layers =
        ask(same -> same.cooperation().fetched(peer, fetch, block, fetchedLayers));
    if (!layers.isEmpty()) {
      boolean written = write(block.id(), () -> peers().store(fetch, layers));
      tell(same -> same.cooperation().written(fetch, block, layers, written));
    }
  }

  public void dropUnreadable(SegmentId segment, String cause) {
    String dropped =
        "layer %d of block %d was dropped from the disk: %s"
            .formatted(segment.layer(), segment.block().number(), cause);
    tell(
        same -> {
          if (same.storage().segmentUnreadable(segment)) {
            same.storage().troubled(segment.block(), Trouble.Kind.DAMAGED, dropped);
          }
        });
  }

  /**
   * Says whether a block was written. It waits for the deletions that have been decided, since it
   * may have been given the room, or the very name, of a file that another thread is to delete.
   */
  boolean write(BlockId block, Writing writing) {
    try {
      deleteDropped();
      writing.run();
      return true;
    } catch (IOException | RuntimeException failure) {
      String cause = "cannot store a block: " + inWords(failure);
      tell(same -> same.storage().troubled(block, Trouble.Kind.NO_DISK, cause));
      return false;
    }
  }

  /** Without the file's name, which differs for each block. */
  private static String inWords(Exception failure) {
    if (failure instanceof FileSystemException onFile) {
      return Objects.requireNonNullElse(onFile.getReason(), failure.getClass().getSimpleName());
    }
    return failure instanceof IOException && failure.getMessage() != null
        ? failure.getMessage()
        : failure.toString();
  }

  private void deleteDropped() {
    synchronized (deleting) {
      List<SegmentId> segments = new ArrayList<>();
      for (SegmentId next = toDelete.poll(); next != null; next = toDelete.poll()) {
        segments.add(next);
      }
      if (!segments.isEmpty()) {
        adapter.drop(segments);
      }
    }
  }

  /** A stale title is checked meanwhile, so that the peer can take it without asking the origin. */
  public PeerHoldings replyTo(String peer, PeerQuery query) {
    boolean checking = !query.ofParent() && !query.window().isEmpty() && startCheck(query.title());
    PeerHoldings holdings = ask(same -> same.peerService().reply(peer, query));
    return checking ? holdings.whileChecking() : holdings;
  }

  /** Has a title checked if its footage is stale, and says whether a check is now under way. */
  private boolean startCheck(TitleName name) {
    try {
      return decide(same -> same.lookups().checkBeforeOffering(name))
          .filter(ask -> !adapter.resolve(name, name.path(), ask).isDone())
          .isPresent();
    } catch (Refusal originRemoved) {
      return false;
    }
  }

  public Counters counters() {
    return planner.counters();
  }

  public PeerCommands peers() {
    return adapter.peers();
  }

  public PendingChoices choices() {
    return choices;
  }

  /**
   * The planner counts on every effect, so one that fails keeps no other from being carried out.
   * The first failure is then thrown, with the others attached.
   */
  private void carryOut(Effects effects) {
    List<RuntimeException> failures = new ArrayList<>(0);
    each(effects.orders(), order -> order.carryOut(peers()), failures);
    each(effects.choices(), choices::add, failures);
    each(effects.starts(), adapter::startFill, failures);
    each(effects.stops(), adapter::stopFill, failures);
    each(effects.wakes(), adapter::wake, failures);
    each(effects.alarms(), this::setAlarm, failures);
    if (!effects.drops().isEmpty()) {
      attempt(this::deleteDropped, failures);
    }
    each(effects.troubles(), troubled, failures);
    each(effects.changes(), changed, failures);
    if (!effects.standings().isEmpty()) {
      attempt(() -> standings.accept(new StandingsChanged(effects.standings())), failures);
    }
    if (!failures.isEmpty()) {
      RuntimeException first = failures.get(0);
      failures.stream().distinct().skip(1).limit(MAX_ATTACHED).forEach(first::addSuppressed);
      throw first;
    }
  }

  private static <T> void each(
      Collection<T> effects, Consumer<T> action, List<RuntimeException> failures) {
    for (T effect : effects) {
      attempt(() -> action.accept(effect), failures);
    }
  }

  private static void attempt(Runnable effect, List<RuntimeException> failures) {
    try {
      effect.run();
    } catch (RuntimeException failure) {
      failures.add(failure);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The next tick wakes whom a failed alarm has not.
  private void setAlarm(Instant time) {
    alarms.schedule(
        () -> tell(same -> same.viewings().alarm(time)),
        Duration.between(Instant.now(), time).toNanos(),
        TimeUnit.NANOSECONDS);
  }
}
