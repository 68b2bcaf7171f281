package org.lamina.web.api;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.lamina.node.planner.snapshot.PeerSummary;

/** A peer, without its secret. */
public record PeerJson(
    String name,
    String url,
    @Nullable Long bitsPerSecond,
    boolean member,
    String state,
    String cause,
    @Nullable Double roundTripMillis,
    @Nullable Long measuredBitsPerSecond,
    long receivedBytes,
    long sentBytes,
    long refusedBlocks) {
  static PeerJson of(PeerSummary peer) {
    return new PeerJson(
        peer.name(),
        peer.url().toString(),
        peer.bitsPerSecond(),
        peer.isMember(),
        peer.state().name().toLowerCase(Locale.ROOT),
        peer.cause(),
        peer.roundTripMillis(),
        peer.measuredBitsPerSecond(),
        peer.receivedBytes(),
        peer.sentBytes(),
        peer.refusedBlocks());
  }
}
