package org.lamina.node.count;

import java.util.Map;

/** What has been counted since the last reading, and how the node stands now. */
public record Reading(Map<Subject, Counts> counts, int viewers, Levels levels) {
  /**
   * What the planner knows of the present.
   *
   * @param diskBytes of video and web objects together
   * @param fills those that hold a session at an origin or another member
   * @param peers the other members of a group included
   */
  public record Levels(long diskBytes, long limitBytes, int fills, int peers, int connectedPeers) {}
}
