package org.lamina.node.group;

import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.function.Consumer;
import java.util.logging.Logger;

/**
 * A member's round, once a second: it fires {@link CatchUp} when that is due, and {@link Upkeep} if
 * it is the timekeeper.
 */
final class MemberRounds {
  private static final Logger LOG = Logger.getLogger(MemberRounds.class.getName());
  private static final int CATCH_UP_EVERY = 30;
  private static final int UPKEEP_EVERY = 3;

  private final String self;
  private final Consumer<Object> events;
  private List<String> serving = List.of();
  private long round;

  MemberRounds(String self, Consumer<Object> events) {
    this.self = self;
    this.events = events;
  }

  /** The oldest member that serves runs the timer. {@code present} has the oldest first. */
  void next(List<MemberInfo> present) {
    List<String> now = present.stream().filter(MemberInfo::ready).map(MemberInfo::name).toList();
    if (!now.contains(self)) {
      return;
    }
    round++;
    boolean changed = !now.equals(serving);
    if (changed) {
      LOG.info("The group's members are now " + now);
      serving = now;
    }
    // A member that has left may have committed a change and not announced it.
    if (changed || round % CATCH_UP_EVERY == 0) {
      fire(new CatchUp());
    }
    if (round % UPKEEP_EVERY == 0 && now.get(0).equals(self)) {
      fire(new Upkeep(present.stream().map(MemberInfo::name).collect(toSet())));
    }
  }

  private void fire(Object event) {
    try {
      events.accept(event);
    } catch (RuntimeException e) {
      LOG.warning(event + " failed, and will be tried again: " + e);
    }
  }
}
