package org.lamina.adapter.api;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * How to reach an origin.
 *
 * @param url {@code rtsp://host[:port][/prefix]}, without credentials; a title's path is appended
 */
public record Upstream(
    URI url, @Nullable Credentials credentials, Transport transport, Dialect dialect) {
  public Upstream(URI url, @Nullable Credentials credentials, Transport transport) {
    this(url, credentials, transport, Dialect.PLAIN);
  }

  /** The same origin, asked for nothing faster than real time. */
  public Upstream inRealTime() {
    return new Upstream(
        url,
        credentials,
        transport,
        new Dialect(dialect.tokenParameters(), 1, dialect.lifetimeSeconds()));
  }

  /** Whether it is a folder of MP4 files on this machine, which a {@code file:} URL names. */
  public boolean isLibrary() {
    return "file".equals(url.getScheme());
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

  /** For Basic or Digest authentication. */
  public record Credentials(String username, String password) {
    @Override
    public String toString() {
      return username + ":(hidden)";
    }
  }
}
