package org.lamina.node.cache;

import java.util.function.Consumer;
import java.util.function.Function;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.lamina.node.count.Counters;
import org.lamina.node.plan.Effects;
import org.lamina.node.plan.Planner;
import org.lamina.node.view.CacheChange;
import org.lamina.node.view.StandingsChanged;
import org.lamina.rtsp.api.MediaCommands;
import org.lamina.rtsp.api.PeerCommands;
import org.lamina.rtsp.api.Refusal;

/**
 * The planner behind its lock. Each decision's effects are carried out once the lock is free. Only
 * this package can use it; it is public because a bean's method returns it.
 */
public final class Desk {
  /** A decision that can refuse. */
  interface Decision<T> {
    T make(Planner planner) throws Refusal;
  }

  private final Planner planner;
  private final MediaCommands adapter;
  private final Consumer<CacheChange> changed;
  private final Consumer<StandingsChanged> standings;
  private final PendingChoices choices = new PendingChoices();

  Desk(
      Planner planner,
      MediaCommands adapter,
      Consumer<CacheChange> changed,
      Consumer<StandingsChanged> standings) {
    this.planner = planner;
    this.adapter = adapter;
    this.changed = changed;
    this.standings = standings;
  }

  <T> T decide(Decision<T> decision) throws Refusal {
    Effects effects = null;
    try {
      synchronized (planner) {
        try {
          return decision.make(planner);
        } finally {
          effects = planner.effects();
        }
      }
    } finally {
      if (effects != null) {
        carryOut(effects);
      }
    }
  }

  <T> T ask(Function<Planner, T> question) {
    try {
      return decide(question::apply);
    } catch (Refusal impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  void tell(Consumer<Planner> news) {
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
      Logger.getLogger(Desk.class.getName())
          .log(Level.SEVERE, "the cache's upkeep failed", failure);
    }
  }

  /** Evicts down to the low water mark, and lets viewings have the lock in between. */
  void shrink() {
    boolean more = true;
    while (more) {
      more = ask(Planner::shrink);
    }
  }

  Counters counters() {
    return planner.counters();
  }

  PeerCommands peers() {
    return adapter.peers();
  }

  PendingChoices choices() {
    return choices;
  }

  private void carryOut(Effects effects) {
    effects.orders().forEach(order -> order.carryOut(peers()));
    effects.choices().forEach(choices::add);
    effects.starts().forEach(adapter::startFill);
    effects.stops().forEach(adapter::stopFill);
    if (!effects.drops().isEmpty()) {
      adapter.drop(effects.drops());
    }
    effects.changes().forEach(changed);
    if (!effects.standings().isEmpty()) {
      standings.accept(new StandingsChanged(effects.standings()));
    }
  }
}
