package org.lamina.web.security;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** A login to the console, as its HTTP session holds it. */
record ConsoleSession(Caller caller, String token, Instant since) implements Serializable {
  private static final String KEY = ConsoleSession.class.getName();

  /** A page that updates itself is never idle. */
  private static final Duration LONGEST = Duration.ofHours(12);

  static Optional<ConsoleSession> of(HttpServletRequest request) {
    HttpSession session = request.getSession(false);
    return session != null && session.getAttribute(KEY) instanceof ConsoleSession found
        ? Optional.of(found)
        : Optional.empty();
  }

  /** Always a new session: an old one's id may be known, and its views are another user's. */
  static void open(Caller caller, HttpServletRequest request) {
    end(request);
    request.getSession();
    request.changeSessionId();
    new ConsoleSession(caller, Secrets.random(), Instant.now()).keep(caller, request);
  }

  static void end(HttpServletRequest request) {
    Optional.ofNullable(request.getSession(false)).ifPresent(HttpSession::invalidate);
  }

  void keep(Caller renewed, HttpServletRequest request) {
    request.getSession().setAttribute(KEY, new ConsoleSession(renewed, token, since));
  }

  boolean isOver() {
    return since.plus(LONGEST).isBefore(Instant.now());
  }
}
