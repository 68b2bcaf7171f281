package org.lamina.rtsp.api;

/**
 * What a viewing has been sent so far.
 *
 * @param transport {@code tcp} or {@code udp}
 * @param bytes RTP bytes, headers included
 * @param cachedBytes the part of them that came from segment files
 * @param peerBytes the part that came straight from a peer's segment files
 */
public record Delivery(
    String transport,
    boolean playing,
    MediaTime position,
    long bytes,
    long cachedBytes,
    Fit fit,
    long peerBytes,
    Experience experience) {
  public Delivery(
      String transport,
      boolean playing,
      MediaTime position,
      long bytes,
      long cachedBytes,
      Fit fit) {
    this(transport, playing, position, bytes, cachedBytes, fit, 0, Experience.NONE);
  }

  public Delivery(
      String transport, boolean playing, MediaTime position, long bytes, long cachedBytes) {
    this(transport, playing, position, bytes, cachedBytes, Fit.UNKNOWN);
  }
}
