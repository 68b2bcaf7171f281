package org.lamina.node.planner.strategy.replacement;

import org.lamina.node.planner.catalog.CachedBlock;
import org.lamina.node.planner.catalog.CachedTitle;

/**
 * What is to go: a block's segments from a layer up, of which it holds at least one.
 *
 * @param worth what the policy would lose, on a scale of its own
 * @param wholeTitle whether the rest of the title goes with it
 */
public record Victim(
    CachedTitle title, CachedBlock block, int fromLayer, double worth, boolean wholeTitle) {

  /** The layers from one up, or the block's top segment if those are empty. */
  public static Victim of(CachedTitle title, CachedBlock block, int fromLayer, double worth) {
    return new Victim(title, block, Math.min(fromLayer, block.topLayer()), worth, false);
  }
}
