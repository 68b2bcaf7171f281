package org.lamina.node.view;

import java.util.List;

/** Part of a longer list, and that list's length. */
public record Page<T>(List<T> items, int total) {}
