package org.lamina.rtsp.api;

/**
 * What a viewing has been sent so far.
 *
 * @param transport {@code tcp} or {@code udp}
 * @param bytes RTP bytes, headers included
 * @param cachedBytes the part of them that came from segment files
 */
public record Delivery(
    String transport, boolean playing, MediaTime position, long bytes, long cachedBytes, Fit fit) {
  public Delivery(
      String transport, boolean playing, MediaTime position, long bytes, long cachedBytes) {
    this(transport, playing, position, bytes, cachedBytes, Fit.UNKNOWN);
  }
}
