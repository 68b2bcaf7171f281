package org.lamina.adapter.api;

import org.jspecify.annotations.Nullable;

/**
 * How a viewing is being fitted to its path.
 *
 * @param control {@code backlog}, {@code tfrc}, {@code rap}, or {@code player} for HLS; empty
 *     before the first PLAY
 * @param bitsPerSecond sent in the last few seconds
 * @param allowedBitsPerSecond null while neither the path nor a cap sets a limit
 * @param roundTripMillis null until it has been measured
 * @param loss the share of recent packets that were lost, from 0 to 1
 * @param layers how many of the lowest layers the last block drew on
 * @param pictures those sent
 * @param droppedPictures those left out to fit the rate
 */
public record PathFit(
    String control,
    long bitsPerSecond,
    @Nullable Long allowedBitsPerSecond,
    @Nullable Double roundTripMillis,
    double loss,
    int layers,
    long pictures,
    long droppedPictures,
    long retransmittedPackets) {
  public static final PathFit UNKNOWN = new PathFit("", 0, null, null, 0, 0, 0, 0, 0);
}
