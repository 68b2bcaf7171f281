package org.lamina.adapter.api;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * Another node that this one cooperates with.
 *
 * @param url {@code rtsp://host:port}
 * @param bitsPerSecond the budget for each direction, or null for none
 */
public record Peer(String name, URI url, String secret, @Nullable Long bitsPerSecond) {
  /** Whether a URL leads to its host and port, as they are spelt. */
  public boolean isAt(URI other) {
    return url.getScheme().equals(other.getScheme())
        && authority(url).equalsIgnoreCase(authority(other));
  }

  @Override
  public String toString() {
    return name + " at " + url;
  }

  private static String authority(URI url) {
    return String.valueOf(url.getRawAuthority()).replaceFirst(":554$", "");
  }
}
