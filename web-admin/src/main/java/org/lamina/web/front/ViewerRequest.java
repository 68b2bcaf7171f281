package org.lamina.web.front;

import java.net.InetSocketAddress;
import org.glassfish.grizzly.http.HttpRequestPacket;
import org.lamina.adapter.api.ViewerCredentials;
import org.lamina.web.security.ReverseProxies;

/**
 * What /hls and /web both read from a request.
 *
 * @param target the path and the query as they were sent, without a signature
 * @param forwarded whether a proxy says that it asks for someone else
 */
record ViewerRequest(
    String target, InetSocketAddress from, boolean forwarded, ViewerCredentials credentials) {

  /** A signature is the first segment after the prefix. */
  static ViewerRequest of(HttpRequestPacket request, String prefix) {
    String path = request.getRequestURI();
    String query = request.getQueryString();
    String sent = query == null ? path : path + "?" + query;
    int slash = path.indexOf('/', prefix.length());
    boolean signed = slash > 0 && path.startsWith(prefix + ViewerCredentials.SIGNED);
    return new ViewerRequest(
        signed ? prefix + sent.substring(slash + 1) : sent,
        new InetSocketAddress(
            ReverseProxies.clientOf(
                request.getRemoteAddress(), request.getHeaders().values("X-Forwarded-For")),
            request.getRemotePort()),
        request.getHeader("Forwarded") != null
            || request.getHeader("X-Forwarded-For") != null
            || request.getHeader("X-Real-IP") != null,
        new ViewerCredentials(
            request.getMethod().getMethodString(),
            sent,
            signed ? path.substring(prefix.length(), slash) : null,
            request.getHeader("Authorization")));
  }

  boolean isGetOrHead() {
    return credentials.method().equals("GET") || credentials.method().equals("HEAD");
  }

  @Override
  public String toString() {
    return "a request of " + from;
  }
}
