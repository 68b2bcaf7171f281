package org.lamina.web.security;

import jakarta.servlet.http.HttpServletRequest;
import java.net.InetAddress;
import org.lamina.web.problem.Problem;

/** Tells the requests whose passwords and cookies others on a network could read. */
final class ClearText {
  static final String CAUSE = "Logins from other machines need HTTPS";

  private ClearText() {}

  /** A proxy on this machine that is not trusted is still believed when it admits to plain HTTP. */
  static boolean crossesNetwork(HttpServletRequest request) {
    return !request.isSecure()
        && (ReverseProxies.address(request.getRemoteAddr())
                .filter(InetAddress::isLoopbackAddress)
                .isEmpty()
            || ReverseProxies.statedScheme(request).filter("http"::equals).isPresent());
  }

  /**
   * The refusal quotes only the request's host name, and only one that needs no escaping in HTML.
   */
  static Problem refusal(HttpServletRequest request) {
    String port = Secrets.setting("lamina.https.port");
    String host = request.getServerName();
    String where =
        port.isEmpty() || !host.matches("[A-Za-z0-9._-]{1,253}|\\[[0-9A-Fa-f:.]{2,45}]")
            ? "Use the node's https:// address"
            : "Use https://" + host + ":" + port + "/";
    return new Problem(
        403,
        CAUSE
            + ". "
            + where
            + " instead. If a reverse proxy does the encryption, name its address in "
            + ReverseProxies.SETTING
            + ", and have it send X-Forwarded-Proto: https");
  }
}
