package org.lamina.web.api;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Peer;
import org.lamina.node.peer.PeerRegistration;

/** The body of a PUT of a peer. */
final class PeerForm {
  private static final List<String> KNOWN = List.of("url", "secret", "bitsPerSecond", "name");
  private static final List<String> MEASURED =
      List.of(
          "member",
          "state",
          "cause",
          "roundTripMillis",
          "measuredBitsPerSecond",
          "receivedBytes",
          "sentBytes",
          "refusedBlocks");

  private final Form form;

  PeerForm(Map<String, @Nullable Object> fields) {
    form = new Form(fields);
  }

  Peer toPeer(String name) {
    form.check(name, KNOWN, MEASURED);
    return PeerRegistration.of(
        name, form.required("url"), form.required("secret"), form.rate("bitsPerSecond"));
  }
}
