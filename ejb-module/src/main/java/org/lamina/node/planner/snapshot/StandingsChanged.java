package org.lamina.node.planner.snapshot;

import java.util.Set;
import java.util.UUID;

/**
 * A CDI event: these titles' popularity, locks or preloads changed, and the tables have to follow.
 */
public record StandingsChanged(Set<UUID> titles) {}
