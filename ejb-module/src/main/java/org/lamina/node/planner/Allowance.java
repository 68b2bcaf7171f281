package org.lamina.node.planner;

import org.lamina.node.planner.index.CachedTitle;

/**
 * How many layers a link may bring for a viewing.
 *
 * @param atMost within the budget
 * @param inTime within what the link can carry too: Taniguchi's Q_sp
 * @param cause why it may bring none, in words
 */
record Allowance(int atMost, int inTime, String cause) {
  static final Allowance ALL = new Allowance(CachedTitle.MAX_LAYERS, CachedTitle.MAX_LAYERS, "");

  static Allowance none(String cause) {
    return new Allowance(0, 0, cause);
  }
}
