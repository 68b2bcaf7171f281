package org.lamina.adapter.api;

import java.util.Map;

/**
 * The answer to an {@link HlsRequest} that is not refused.
 *
 * @param headers with {@code Content-Length} unless the body is still arriving
 */
public record HlsReply(Map<String, String> headers, HttpBody body) {
  /** 307 if it leads to another address, and else 200. */
  public int status() {
    return headers.containsKey("Location") ? 307 : 200;
  }
}
