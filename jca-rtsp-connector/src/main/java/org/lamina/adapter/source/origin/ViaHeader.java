package org.lamina.adapter.source.origin;

import static java.util.stream.Collectors.joining;

import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.media.Refusal;

/**
 * How this node names itself to origins, which may be nodes too. A Via header (RFC 2326 section
 * 12.43) reveals a request that has come round in a loop, and a pass shows a peer who is asking.
 */
public final class ViaHeader {
  public static final String PASS = "Lamina-Pass";
  public static final String VIA = "Via";

  /** A chain of parents that is longer is taken for a loop. */
  private static final int MAX_HOPS = 8;

  private final String name = "lamina-" + UUID.randomUUID().toString().substring(0, 13);
  private final Function<URI, Optional<String>> passes;

  /**
   * @param passes for the URLs at which there is a connected peer
   */
  public ViaHeader(Function<URI, Optional<String>> passes) {
    this.passes = passes;
  }

  /** The nodes that a viewer's request has passed. */
  public List<String> hops(Headers request) throws Refusal {
    List<String> hops =
        request.all(VIA).stream()
            .flatMap(header -> Arrays.stream(header.split("[, ]+", 0)))
            .filter(hop -> hop.matches("lamina-[0-9a-f-]{13}"))
            .toList();
    if (hops.contains(name) || hops.size() >= MAX_HOPS) {
      throw Refusal.sourceFailed(
          "the request has come round in a loop: nodes are each other's origin");
    }
    return hops;
  }

  /**
   * For each request of a session at a URL, on behalf of one that has passed some nodes.
   *
   * @param encrypted false for a session that began before its origin was a peer, and gets no pass
   */
  public Headers headers(URI url, List<String> hops, boolean encrypted) {
    Headers headers =
        new Headers()
            .add(
                VIA,
                Stream.concat(hops.stream(), Stream.of(name))
                    .map(hop -> "RTSP/1.0 " + hop)
                    .collect(joining(", ")));
    passes.apply(url).filter(pass -> encrypted).ifPresent(pass -> headers.add(PASS, pass));
    return headers;
  }
}
