package org.lamina.web.security;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * A login to the console, as its HTTP session holds it.
 *
 * @param secure whether it was made over HTTPS. It holds for that scheme alone: a browser would
 *     bring a plain login's cookie to HTTPS, and go on sending it unencrypted too
 */
record ConsoleSession(Caller caller, Instant since, boolean secure) implements Serializable {
  private static final String KEY = ConsoleSession.class.getName();

  /** The idle timeout alone would never end the session of a page that polls. */
  private static final Duration LONGEST = Duration.ofHours(12);

  static Optional<ConsoleSession> of(HttpServletRequest request) {
    HttpSession session = request.getSession(false);
    return session != null
            && session.getAttribute(KEY) instanceof ConsoleSession found
            && found.secure() == ReverseProxies.fromClient(request).isSecure()
        ? Optional.of(found)
        : Optional.empty();
  }

  /** Always a new session: an old one's id may be known, and its views are another user's. */
  static void open(Caller caller, HttpServletRequest request, HttpServletResponse response) {
    end(request);
    request.getSession();
    request.changeSessionId();
    new ConsoleSession(caller, Instant.now(), request.isSecure()).keep(caller, request);
    if (request.isSecure()) {
      markSecure(response);
    }
  }

  /** The server marks cookies Secure only for its own HTTPS, and not for a reverse proxy's. */
  private static void markSecure(HttpServletResponse response) {
    List<String> cookies =
        response.getHeaders("Set-Cookie").stream()
            .map(cookie -> cookie.matches("(?i).*; *Secure(;.*)?") ? cookie : cookie + "; Secure")
            .toList();
    cookies.stream().findFirst().ifPresent(first -> response.setHeader("Set-Cookie", first));
    cookies.stream().skip(1).forEach(later -> response.addHeader("Set-Cookie", later));
  }

  static void end(HttpServletRequest request) {
    Optional.ofNullable(request.getSession(false)).ifPresent(HttpSession::invalidate);
  }

  void keep(Caller renewed, HttpServletRequest request) {
    request.getSession().setAttribute(KEY, new ConsoleSession(renewed, since, secure));
  }

  boolean isOver() {
    return since.plus(LONGEST).isBefore(Instant.now());
  }
}
