package org.lamina.node.standing;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.UUID;
import org.lamina.node.messaging.BatchSender;

/** One message of titles whose popularity or preload has changed: a line for each id. */
record StandingBatch(List<UUID> titles) {
  /** Bounds a transaction's length. */
  static final int MAX_TITLES = 500;

  static List<StandingBatch> split(List<UUID> titles) {
    return BatchSender.batches(titles, MAX_TITLES).map(StandingBatch::new).toList();
  }

  static StandingBatch parse(String text) {
    return new StandingBatch(text.lines().map(UUID::fromString).toList());
  }

  String format() {
    return titles.stream().map(UUID::toString).collect(joining("\n"));
  }
}
