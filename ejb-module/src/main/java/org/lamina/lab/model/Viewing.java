package org.lamina.lab.model;

import java.util.List;

/** One viewer's session: at least one play, in order of time. */
public record Viewing(Recording title, List<Play> plays) {
  public long startsAt() {
    return plays.get(0).at();
  }
}
