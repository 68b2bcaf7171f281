package org.lamina.node.planner.snapshot;

import java.time.Instant;
import java.util.UUID;

/**
 * Where a viewing's blocks came from and why, for a run of blocks that were decided alike.
 *
 * @param number its place among the viewing's choices, from 0
 * @param at when the first of them was decided
 * @param ahead whether they were prefetched. Such blocks appear again when they are played
 * @param name of the peer or the origin; empty for the disk
 * @param reason in words, with the figures of the first block
 */
public record Choice(
    UUID viewing,
    int number,
    Instant at,
    BlockRun blocks,
    boolean ahead,
    Way way,
    Source source,
    String name,
    String reason) {
  /** Taniguchi's four cases. */
  public enum Way {
    CACHED,
    UNDER_WAY,
    QUEUED,
    NEW
  }

  /** A member that relays its origin counts as an origin. */
  public enum Source {
    DISK,
    PEER,
    ORIGIN
  }

  public Choice upTo(int block) {
    BlockRun longer = new BlockRun(blocks.first(), block, blocks.layers());
    return new Choice(viewing, number, at, longer, ahead, way, source, name, reason);
  }
}
