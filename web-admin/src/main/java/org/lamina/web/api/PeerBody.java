package org.lamina.web.api;

import jakarta.validation.constraints.NotNull;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Peer;
import org.lamina.node.peer.PeerRegistration;
import org.lamina.node.settings.Rate;

/** A peer as a PUT or the console's form gives it. */
@Echoed({
  "name",
  "member",
  "state",
  "cause",
  "roundTripMillis",
  "measuredBitsPerSecond",
  "receivedBytes",
  "sentBytes",
  "refusedBlocks"
})
public record PeerBody(
    @Schema(description = "The peer's RTSP address") @NotNull String url,
    @Schema(description = "The same at both nodes", format = "password", writeOnly = true) @NotNull
        String secret,
    @Schema(description = "The budget of the link to it") @Rate @Nullable Long bitsPerSecond) {

  public Peer toPeer(String name) {
    return PeerRegistration.of(name, url, secret, bitsPerSecond);
  }
}
