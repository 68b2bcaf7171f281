package org.lamina.node.access;

import org.lamina.adapter.api.Viewer;
import org.lamina.adapter.api.ViewerCredentials;
import org.lamina.media.title.PathSpelling;

/**
 * A request for a title or a web object.
 *
 * @param forwarded whether a proxy says that it asks for someone else
 * @param path with its query, and without a signature
 */
record AccessRequest(
    boolean web,
    Viewer viewer,
    boolean forwarded,
    String origin,
    String path,
    ViewerCredentials proof) {

  String host() {
    return viewer.address().getAddress().getHostAddress();
  }

  /** What a nonce holds for: one RTSP connection, or all HTTP connections of one address. */
  String channel() {
    return web ? host() : host() + " " + viewer.address().getPort();
  }

  /** For the audit trail. A web object's query may hold a token of its origin's. */
  String target() {
    return ViewerCredentials.hidden(origin + "/" + (web ? path.split("\\?", 2)[0] : path));
  }

  /**
   * A title's path in the request's own spelling. Earlier releases signed that spelling, and their
   * addresses hold for up to 366 days.
   */
  String pathAsSent() {
    String sent = proof.url().split("\\?", 2)[0].replaceFirst("/trackID=\\d+/?$", "");
    String before = proof.signature() + "/" + origin + "/";
    if (web || !sent.contains(before)) {
      return path;
    }
    String spelt =
        sent.substring(sent.indexOf(before) + before.length())
            + (path.contains("?") ? path.substring(path.indexOf('?')) : "");
    return PathSpelling.canonical(spelt).equals(path) ? spelt : path;
  }
}
