package org.lamina.node.diagnosis;

import java.util.List;
import java.util.UUID;

/**
 * The last reasons of a title, or of a source that is only relayed.
 *
 * @param reasons at least one: those that hold first, and then the latest first
 */
public record TitleReasons(UUID id, String origin, String path, List<Reason> reasons) {
  public Reason foremost() {
    return reasons.get(0);
  }
}
