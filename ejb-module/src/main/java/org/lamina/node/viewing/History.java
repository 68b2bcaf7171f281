package org.lamina.node.viewing;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.lamina.media.time.MediaTime;

/** What one viewing played, and what its title was like when it ended: the simulator's input. */
public record History(Subject subject, List<Played> stretches) {
  /**
   * The title, and the means of its blocks.
   *
   * @param layerBytesPerSecond from layer 0 up
   */
  public record Subject(
      UUID title,
      MediaTime duration,
      double blockSeconds,
      double leadInSeconds,
      List<Double> layerBytesPerSecond) {}

  /** What was played without a pause, a seek or a change of layers, and when it began. */
  public record Played(Instant started, MediaTime from, MediaTime to, int layers) {}
}
