package org.lamina.node.planner.admission;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.lamina.node.planner.link.FillRoute;
import org.lamina.node.planner.viewing.WaitingViewings;
import org.lamina.node.planner.viewing.WaitingViewings.Event;

/** The checks of viewers' tokens that hold one of an origin's sessions, or wait for one. */
public final class CheckSessions {
  private final WaitingViewings waiting;
  private final Map<UUID, FillRoute> holding = new HashMap<>();
  private final Map<UUID, FillRoute> inLine = new HashMap<>();

  public CheckSessions(WaitingViewings waiting) {
    this.waiting = waiting;
  }

  void hold(UUID check, FillRoute route) {
    inLine.remove(check);
    holding.put(check, route);
  }

  void await(UUID check, FillRoute route) {
    inLine.put(check, route);
    waiting.awaitSession(check);
  }

  void end(UUID check) {
    inLine.remove(check);
    waiting.checkEnded(check);
    if (holding.remove(check) != null) {
      waiting.wake(Event.CAPACITY);
    }
  }

  int heldAt(FillRoute route) {
    return Collections.frequency(holding.values(), route);
  }

  boolean isAwaitedAt(FillRoute route) {
    return inLine.containsValue(route);
  }
}
