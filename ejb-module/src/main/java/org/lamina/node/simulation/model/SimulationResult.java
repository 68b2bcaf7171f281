package org.lamina.node.simulation.model;

import java.util.List;

/**
 * What one run came to.
 *
 * @param writtenBytes stored on disk, over the whole run
 * @param peakBytes the most that was on disk at once
 * @param fills how many sessions were opened at the origin
 * @param cachedShares of each title's bytes, in the workload's order: the mean over the run
 */
public record SimulationResult(
    long originBytes,
    long deliveredBytes,
    long writtenBytes,
    long peakBytes,
    int fills,
    List<Double> cachedShares) {

  /** Above 1 if lead-ins and unplayed prefetches cost more than the cache saves. */
  public double originByteRatio() {
    return originBytes / (double) deliveredBytes;
  }
}
