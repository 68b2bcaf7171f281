package org.lamina.node.count;

import java.time.Instant;
import java.util.Map;
import java.util.UUID;

/**
 * Counts to be added to the tables, once.
 *
 * @param run names the stretch from the node's start to its stop
 * @param number rises within a run; a batch is made only when the one before it has been written
 */
public record CountBatch(UUID run, long number, Map<Row, Counts> rows) {
  /** A subject in the hour, quarter of an hour or minute that starts at an instant. */
  public record Row(Instant start, Subject subject) {}
}
