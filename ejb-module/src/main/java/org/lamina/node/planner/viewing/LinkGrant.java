package org.lamina.node.planner.viewing;

import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.link.LinkLimits;

/**
 * What admission has given a viewing.
 *
 * @param rank the viewing's place in the order of admission, from 1
 * @param layers for how many layers the link keeps room for the viewing
 * @param trial the limits under which the viewing was admitted, while its title's rate is a guess
 */
public record LinkGrant(long rank, int layers, @Nullable LinkLimits trial) {
  static final LinkGrant NONE = new LinkGrant(0, 0, null);

  public boolean isAdmitted() {
    return rank > 0;
  }

  /** With room for at least so many layers. */
  public LinkGrant atLeast(int least) {
    return new LinkGrant(rank, Math.max(layers, least), trial);
  }

  public LinkGrant withoutTrial() {
    return new LinkGrant(rank, layers, null);
  }
}
