package org.lamina.adapter.api;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * How to reach an origin.
 *
 * @param url {@code scheme://host[:port][/prefix]}, without credentials. A title's path is appended
 */
public record Upstream(
    URI url, @Nullable Credentials credentials, Transport transport, Dialect dialect) {

  /** The same origin, asked for nothing faster than real time. */
  public Upstream inRealTime() {
    return new Upstream(
        url,
        credentials,
        transport,
        new Dialect(
            dialect.tokenParameters(),
            dialect.describeChecksTokens(),
            1,
            dialect.lifetimeSeconds(),
            dialect.s3Region()));
  }

  /** Whether its kind of source has a capability. */
  public boolean is(SourceKind.Capability capability) {
    return SourceKind.of(url).filter(kind -> kind.capabilities().contains(capability)).isPresent();
  }

  /** How media travels from the origin. */
  public enum Transport {
    TCP,
    UDP,
    /** Interleaved, in a tunnel of two HTTP requests. */
    HTTP,
    /** To an IPv4 group of the origin's choice, which the node joins. */
    MULTICAST;

    /** Whether packets can be lost on the way. */
    public boolean isDatagrams() {
      return this == UDP || this == MULTICAST;
    }
  }

  /** For Basic or Digest authentication; or a bucket's access key and its secret. */
  public record Credentials(String username, String password) {
    @Override
    public String toString() {
      return username + ":(hidden)";
    }
  }
}
