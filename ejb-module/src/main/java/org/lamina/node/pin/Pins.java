package org.lamina.node.pin;

import jakarta.enterprise.context.ApplicationScoped;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.lamina.node.planner.Titles;

/** The pins that the planner has been given. Callers hold the planner's lock. */
@ApplicationScoped
public class Pins {
  private final Set<UUID> given = new HashSet<>();

  public void set(Titles titles, UUID id, boolean pinned) {
    if (pinned ? given.add(id) : given.remove(id)) {
      titles.pin(id, pinned);
    }
  }

  public void setAll(Titles titles, List<UUID> pinned) {
    Set<UUID> gone = new HashSet<>(given);
    pinned.forEach(gone::remove);
    gone.forEach(id -> set(titles, id, false));
    pinned.forEach(id -> set(titles, id, true));
  }
}
