package org.lamina.web.security;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/**
 * A login to the console, as its HTTP session holds it.
 *
 * @param secure whether it was made over HTTPS. It holds for that scheme alone: a browser would
 *     bring a plain login's cookie to HTTPS, and go on sending it unencrypted too
 */
record ConsoleSession(Caller caller, String token, Instant since, boolean secure)
    implements Serializable {
  private static final String KEY = ConsoleSession.class.getName();

  /** A page that updates itself is never idle. */
  private static final Duration LONGEST = Duration.ofHours(12);

  static Optional<ConsoleSession> of(HttpServletRequest request) {
    HttpSession session = request.getSession(false);
    return session != null
            && session.getAttribute(KEY) instanceof ConsoleSession found
            && found.secure() == request.isSecure()
        ? Optional.of(found)
        : Optional.empty();
  }

  /** Always a new session: an old one's id may be known, and its views are another user's. */
  static void open(Caller caller, HttpServletRequest request) {
    end(request);
    request.getSession();
    request.changeSessionId();
    new ConsoleSession(caller, Secrets.random(), Instant.now(), request.isSecure())
        .keep(caller, request);
  }

  static void end(HttpServletRequest request) {
    Optional.ofNullable(request.getSession(false)).ifPresent(HttpSession::invalidate);
  }

  void keep(Caller renewed, HttpServletRequest request) {
    request.getSession().setAttribute(KEY, new ConsoleSession(renewed, token, since, secure));
  }

  boolean isOver() {
    return since.plus(LONGEST).isBefore(Instant.now());
  }
}
