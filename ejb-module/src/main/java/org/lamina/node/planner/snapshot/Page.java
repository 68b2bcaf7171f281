package org.lamina.node.planner.snapshot;

import java.util.List;

/** Part of a longer list, and that list's length. */
public record Page<T>(List<T> items, int total) {}
