package org.lamina.node.planner.admission;

import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.viewing.LinkGrant;

/**
 * How many layers a link may bring for a viewing.
 *
 * @param atMost within the budget
 * @param inTime within what the link can carry too (Taniguchi's Q_sp)
 * @param cause why the link may bring none, in words
 * @param grant what the viewing holds of the link if it goes on to the block
 */
public record LayerAllowance(int atMost, int inTime, String cause, LinkGrant grant) {
  static LayerAllowance all(LinkGrant grant) {
    return new LayerAllowance(CachedTitle.MAX_LAYERS, CachedTitle.MAX_LAYERS, "", grant);
  }

  static LayerAllowance none(String cause, LinkGrant grant) {
    return new LayerAllowance(0, 0, cause, grant);
  }
}
