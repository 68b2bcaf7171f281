package org.lamina.node.standing;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.UUID;

/** One message of titles whose popularity or preload has changed: a line for each id. */
record StandingBatch(List<UUID> titles) {
  static StandingBatch parse(String text) {
    return new StandingBatch(text.lines().map(UUID::fromString).toList());
  }

  String format() {
    return titles.stream().map(UUID::toString).collect(joining("\n"));
  }
}
