package org.lamina.adapter.api;

import org.lamina.media.time.MediaTime;

/**
 * What a viewing has been sent so far.
 *
 * @param transport {@code tcp}, {@code udp} or {@code hls}
 * @param bytes RTP bytes, headers included; for HLS, those of media segments
 * @param cachedBytes the part of them that came from segment files
 * @param peerBytes the part that came straight from a peer's segment files
 */
public record DeliveryStats(
    String transport,
    boolean playing,
    MediaTime position,
    long bytes,
    long cachedBytes,
    PathFit fit,
    long peerBytes,
    WaitStats experience) {}
