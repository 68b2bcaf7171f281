package org.lamina.adapter.api;

/**
 * What has come from a peer since the adapter last reported.
 *
 * @param busyMicros for how long of that time segments were awaited
 * @param roundTripMicros 0 if none was measured
 */
public record PeerTraffic(long bytes, long busyMicros, long roundTripMicros) {}
