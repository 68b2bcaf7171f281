package org.lamina.node.planner.link;

import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Upstream;
import org.lamina.node.settings.Schedule;

/**
 * A registered origin, as the planner needs it.
 *
 * @param maxSessions how many fills may run there at once
 * @param layered whether it can send single layers. A stock origin cannot
 * @param bitsPerSecond its link's budget, or null for none
 * @param schedule what replaces the budget and the session cap in some hours
 * @param link the origin whose link and budget it shares, or null
 * @param neverThin whether its titles are served with all layers or not at all
 */
public record OriginProfile(
    Upstream upstream,
    int maxSessions,
    boolean layered,
    @Nullable Long bitsPerSecond,
    Schedule schedule,
    @Nullable String link,
    boolean neverThin) {
  /** An origin on a link of its own, with no budget and no session cap. */
  public static OriginProfile unlimited(Upstream upstream, boolean layered) {
    return new OriginProfile(
        upstream, Integer.MAX_VALUE, layered, null, Schedule.NONE, null, false);
  }
}
