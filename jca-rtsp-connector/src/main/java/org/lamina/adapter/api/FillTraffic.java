package org.lamina.adapter.api;

/**
 * What has come from a fill's origin since the fill last reported.
 *
 * @param bytes all that its sockets have read: media, RTCP and RTSP
 * @param packets of RTP
 * @param lostPackets by the gaps in their numbers
 * @param roundTripMicros of the quickest request that was answered; 0 if none was
 */
public record FillTraffic(long bytes, long packets, long lostPackets, long roundTripMicros) {}
