package org.lamina.adapter.peer;

import java.util.Arrays;
import java.util.Optional;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.adapter.rtsp.Request;

/** The requests of the protocol. Each is a GET_PARAMETER that names its kind in a header. */
public enum PeerMethod {
  HELLO,
  PROOF,
  PING,
  QUERY,
  FETCH,
  DESCRIBE;

  static final String HEADER = "Lamina-Message";

  public static Optional<PeerMethod> of(Request request) {
    String name = request.headers().first(HEADER).orElse("");
    return Arrays.stream(values())
        .filter(kind -> request.method().equals("GET_PARAMETER") && kind.name().equals(name))
        .findFirst();
  }

  public Request request(long sequence, String body, Headers more) {
    return new Request(
        "GET_PARAMETER",
        "*",
        Request.VERSION,
        new Headers()
            .add("CSeq", sequence)
            .add(HEADER, name())
            .add("Content-Type", BodyFields.TYPE)
            .addAll(more),
        body);
  }
}
