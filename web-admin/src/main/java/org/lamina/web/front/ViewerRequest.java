package org.lamina.web.front;

import jakarta.servlet.http.HttpServletRequest;
import java.net.InetSocketAddress;
import org.lamina.adapter.api.ViewerCredentials;

/**
 * What /hls and /web both read from a request.
 *
 * @param target the path and the query as they were sent, without a signature
 * @param forwarded whether a proxy says that it asks for someone else
 */
record ViewerRequest(
    String target, InetSocketAddress from, boolean forwarded, ViewerCredentials credentials) {

  /** A signature is the first segment after the prefix. */
  static ViewerRequest of(HttpServletRequest request, String prefix) {
    String path = request.getRequestURI();
    String query = request.getQueryString();
    String sent = query == null ? path : path + "?" + query;
    int slash = path.indexOf('/', prefix.length());
    boolean signed = slash > 0 && path.startsWith(prefix + ViewerCredentials.SIGNED);
    return new ViewerRequest(
        signed ? prefix + sent.substring(slash + 1) : sent,
        new InetSocketAddress(request.getRemoteAddr(), request.getRemotePort()),
        request.getHeader("Forwarded") != null
            || request.getHeader("X-Forwarded-For") != null
            || request.getHeader("X-Real-IP") != null,
        new ViewerCredentials(
            request.getMethod(),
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
