package org.lamina.node.cache;

import org.lamina.node.planner.Planner;

/**
 * A CDI event at start: the planner has its titles and blocks, and has evicted nothing yet. No
 * other thread has it, so an observer needs no lock, and must not call {@link CacheBean}.
 */
public record IndexLoaded(Planner planner) {}
