package org.lamina.adapter.api;

import org.jspecify.annotations.Nullable;

/**
 * What the administrator allows one viewing.
 *
 * @param adapts whether congestion control limits its rate
 * @param thins whether pictures may be left out; if not, a viewing that is short of rate runs slow
 * @param bitsPerSecond a cap of its own, or null
 * @param pool a rate that it shares with other viewings, or null
 */
public record ViewingLimits(
    boolean adapts, boolean thins, @Nullable Long bitsPerSecond, @Nullable Pool pool) {
  /** Whatever the path carries. */
  public static final ViewingLimits OPEN = new ViewingLimits(true, true, null, null);

  /** The rate for all viewings whose pool has this name. */
  public record Pool(String name, long bitsPerSecond) {}
}
