package org.lamina.node.preload;

/**
 * What holds for the rows of a list that do not say otherwise.
 *
 * @param origin empty if each row names its own
 */
public record Defaults(String origin, boolean offPeak, boolean pin) {
  public static final Defaults NONE = new Defaults("", false, false);
}
