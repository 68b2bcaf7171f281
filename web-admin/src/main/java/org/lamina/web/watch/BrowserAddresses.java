package org.lamina.web.watch;

import org.lamina.adapter.api.HlsRequest;

/**
 * Where a browser finds a title.
 *
 * @param node the scheme, host and port; empty for addresses without them
 * @param title any signature, the origin's name, the path and the query, with no slash in front
 */
public record BrowserAddresses(String node, String title) {
  public String watch() {
    return node + "/watch/" + title;
  }

  public String hls() {
    return node + HlsRequest.PREFIX + title.replaceFirst("\\?|$", "/index.m3u8$0");
  }

  /** HTML for another site's page. */
  public String embedCode() {
    return "<iframe src=\"%s\" title=\"Video\" width=\"640\" height=\"410\" style=\"border:0;max-width:100%%\" allow=\"fullscreen\"></iframe>"
        .formatted(watch().replace("&", "&amp;").replace("\"", "&quot;").replace("<", "&lt;"));
  }

  @Override
  public String toString() {
    return "a title's addresses at " + node;
  }
}
