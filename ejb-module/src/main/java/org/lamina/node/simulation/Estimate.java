package org.lamina.node.simulation;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the policy in force and an edited one would have made of the same viewings. With no
 * viewings, there are only notes.
 *
 * @param from when the first replayed stretch began; {@code to} is the same for the last
 * @param notJudged the edited fields that make no difference to the simulator
 * @param notes what limits the estimate's worth, in sentences
 */
public record Estimate(
    int viewings,
    int titles,
    @Nullable Instant from,
    @Nullable Instant to,
    @Nullable Result current,
    @Nullable Result edited,
    List<String> notJudged,
    List<String> notes) {

  /**
   * One policy's replay.
   *
   * @param saved the share of the delivered bytes that did not cross the link; negative if lead-ins
   *     and unplayed prefetches cost more than the cache saved
   * @param peakBytes the most that was on disk at once
   * @param fills how many sessions were opened at origins
   */
  public record Result(
      long deliveredBytes,
      long originBytes,
      double saved,
      long writtenBytes,
      long peakBytes,
      int fills) {}
}
