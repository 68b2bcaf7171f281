package org.lamina.lab.history;

import java.time.Instant;
import java.util.List;

/**
 * One stretch that a viewing played, with what the node then knew of its title. Times are seconds.
 */
public record HistoryLine(
    String viewing,
    String title,
    double duration,
    double blockLength,
    double leadIn,
    List<Double> layerBytesPerSecond,
    Instant startedAt,
    double from,
    double to,
    int layers) {

  /** Whether the node had seen a block of the title. */
  boolean hasShape() {
    return duration > 0 && layerBytesPerSecond.stream().anyMatch(rate -> rate > 0);
  }
}
