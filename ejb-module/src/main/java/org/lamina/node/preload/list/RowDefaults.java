package org.lamina.node.preload.list;

/**
 * What holds for the rows of a list that do not say otherwise.
 *
 * @param origin empty if each row names its own
 */
public record RowDefaults(String origin, boolean offPeak, boolean pin) {}
