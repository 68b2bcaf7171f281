package org.lamina.node.planner.link;

/**
 * What members of a group take of an origin's session cap, and of the budget of the link with its
 * name.
 *
 * @param forMisses in bit/s, for blocks that viewings need next
 * @param forLater in bit/s, for prefetches and background fills, which yield to any member's misses
 */
public record LinkShare(double forMisses, double forLater, int sessions) {
  static final LinkShare NOTHING = new LinkShare(0, 0, 0);

  public LinkShare plus(LinkShare other) {
    return new LinkShare(
        forMisses + other.forMisses, forLater + other.forLater, sessions + other.sessions);
  }
}
