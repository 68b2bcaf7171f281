package org.lamina.node.planner.link;

import org.jspecify.annotations.Nullable;

/**
 * Where a title's fills go.
 *
 * @param member the member of the group that relays the origin, or null for the origin itself
 */
public record FillRoute(String origin, @Nullable String member) {
  public static FillRoute to(String origin) {
    return new FillRoute(origin, null);
  }

  public boolean isRelayed() {
    return member != null;
  }

  /** The origin's name, or "@member/origin". */
  public String name() {
    return member == null ? origin : member + "/" + origin;
  }
}
