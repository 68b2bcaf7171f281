package org.lamina.web.front;

import java.net.InetSocketAddress;
import java.util.regex.Pattern;
import org.glassfish.grizzly.http.HttpRequestPacket;
import org.lamina.adapter.api.ViewerCredentials;
import org.lamina.web.security.ReverseProxies;

/**
 * What /hls and /web both read from a request.
 *
 * @param target the path and the query as they were sent, without a signature
 * @param forwarded whether it may be made for someone else: by a proxy, or by another site's page
 */
record ViewerRequest(
    String target, InetSocketAddress from, boolean forwarded, ViewerCredentials credentials) {

  /** An address, or a name that no other site can point at this machine. */
  private static final Pattern LOCAL_HOST =
      Pattern.compile("(?i)([\\d.]+|\\[.*]|[^.]+|[^:]+\\.localhost)(:\\d+)?");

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
            || request.getHeader("X-Real-IP") != null
            || mayBeRebound(request),
        new ViewerCredentials(
            request.getMethod().getMethodString(),
            sent,
            signed ? path.substring(prefix.length(), slash) : null,
            request.getHeader("Authorization")));
  }

  /**
   * A site can point its own name at the machine of a visitor, whose browser then lets the site's
   * script read the node's answers (DNS rebinding). Over HTTPS the certificate prevents it. A
   * script can change User-Agent, but not remove Accept-Language.
   */
  private static boolean mayBeRebound(HttpRequestPacket request) {
    if (request.getHeader("Accept-Language") == null || request.isSecure()) {
      return false;
    }
    String host = request.getHeader("Host");
    return host != null && !LOCAL_HOST.matcher(host).matches();
  }

  boolean isGetOrHead() {
    return credentials.method().equals("GET") || credentials.method().equals("HEAD");
  }

  @Override
  public String toString() {
    return "a request of " + from;
  }
}
