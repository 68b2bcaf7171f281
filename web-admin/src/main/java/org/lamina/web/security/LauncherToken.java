package org.lamina.web.security;

import jakarta.servlet.http.HttpServletRequest;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.lamina.node.user.Role;

/**
 * How the launcher, which knows no user's password, reads the node's state: with a token made for
 * one run, and only from the node's own machine.
 */
final class LauncherToken {
  private LauncherToken() {}

  static Optional<Caller> caller(HttpServletRequest request) {
    String shown = request.getHeader("Lamina-Launcher");
    if (shown == null || !request.getMethod().equals("GET")) {
      return Optional.empty();
    }
    String token = Secrets.setting("lamina.launcher.token");
    boolean local =
        ReverseProxies.address(request.getRemoteAddr())
            .filter(
                from ->
                    from.isLoopbackAddress()
                        || ReverseProxies.address(request.getLocalAddr()).equals(Optional.of(from)))
            .isPresent();
    return local && !token.isEmpty() && Secrets.same(token, shown)
        ? Optional.of(
            new Caller("(launcher)", UserSource.BUILT_IN, Set.of(Role.OPERATOR), "", Instant.now()))
        : Optional.empty();
  }
}
