package org.lamina.adapter.api;

/**
 * A GET or HEAD of an address below {@link #PREFIX}.
 *
 * @param target the path after the prefix and any signature, with the query, as the viewer sent it
 * @param forwarded whether a proxy that the node does not trust has sent it for someone else
 */
public record HlsRequest(
    String target, Viewer viewer, ViewerCredentials credentials, boolean forwarded) {
  public static final String PREFIX = "/hls/";

  @Override
  public String toString() {
    return "an HLS request of " + viewer.address();
  }
}
