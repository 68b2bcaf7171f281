package org.lamina.web.security;

import jakarta.enterprise.inject.Model;
import jakarta.inject.Inject;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.lamina.node.secret.Vault;

/**
 * Guards against requests that another site has a browser send. A form's view state is its token;
 * the login, whose page has no state, carries one from here.
 */
@Model
public class Forgery {
  static final String STALE = "This page is out of date, or is not the console's. Open it again";

  private static final String FIELD = "form-token";
  private static final Set<String> SAFE = Set.of("GET", "HEAD", "OPTIONS");

  @Inject private HttpServletRequest request;

  /** Thrown by an action whose form lacks its token. */
  static final class MissingToken extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** For the login form: a stranger gets a cookie, and no session. */
  public String getLoginToken() {
    return request.getAttribute(FIELD) instanceof String issued ? issued : "";
  }

  /** Refuses the request unless its form has this token. */
  public void require(String token) {
    String sent = Objects.requireNonNullElse(request.getParameter(FIELD), "");
    if (token.isEmpty() || !Secrets.same(token, sent)) {
      throw new MissingToken();
    }
  }

  /** Call it before the login page is written. */
  static void issueLoginToken(HttpServletRequest request, HttpServletResponse response) {
    // A browser lets no plain answer replace a secure cookie, so each scheme has its own.
    String name =
        request.getServletContext().getSessionCookieConfig().getName()
            + "-login-"
            + request.getScheme();
    Optional<String> held =
        Arrays.stream(Objects.requireNonNullElse(request.getCookies(), new Cookie[0]))
            .filter(cookie -> cookie.getName().equals(name))
            .map(Cookie::getValue)
            .filter(value -> value.matches("[0-9a-f]{64}"))
            .findFirst();
    String token = held.orElseGet(Vault::newKey);
    if (held.isEmpty()) {
      String secure = request.isSecure() ? "; Secure" : "";
      response.addHeader(
          "Set-Cookie", name + "=" + token + "; Path=/; HttpOnly; SameSite=Lax" + secure);
    }
    request.setAttribute(FIELD, token);
  }

  /** Whether a browser says that another origin asks for this change. Programs say nothing. */
  static boolean isFromElsewhere(HttpServletRequest request) {
    if (SAFE.contains(request.getMethod())) {
      return false;
    }
    String site = request.getHeader("Sec-Fetch-Site");
    if (site != null) {
      return !site.equals("same-origin") && !site.equals("none");
    }
    String origin = request.getHeader("Origin");
    return origin != null
        && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(request.getHeader("Host"));
  }
}
