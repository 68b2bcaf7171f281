package org.lamina.web.security;

import jakarta.servlet.http.HttpServletResponse;
import org.lamina.web.problem.Problem;

/** Why somebody is not let in, in words that a stranger may read. */
public final class LoginRefused extends Exception {
  private static final long serialVersionUID = 1;

  private final int status;
  private final long retryAfterSeconds;

  private LoginRefused(int status, String message, long retryAfterSeconds) {
    super(message);
    this.status = status;
    this.retryAfterSeconds = retryAfterSeconds;
  }

  static LoginRefused wrong() {
    return new LoginRefused(401, "The user name or the password is wrong", 0);
  }

  static LoginRefused withoutRole() {
    return new LoginRefused(403, "This user is in no group that has a role in Lamina", 0);
  }

  static LoginRefused throttled(long seconds) {
    return new LoginRefused(
        429, "Too many wrong passwords; try again in " + seconds + " s", seconds);
  }

  static LoginRefused directoryDown() {
    return new LoginRefused(
        503,
        "The LDAP directory cannot be asked, so only the node's own users can log in."
            + " The node's log has the cause",
        10);
  }

  public boolean isWrongPassword() {
    return status == HttpServletResponse.SC_UNAUTHORIZED;
  }

  /** Sets {@code Retry-After} if waiting helps, and returns what to say. */
  public Problem explain(HttpServletResponse response) {
    if (retryAfterSeconds > 0) {
      response.setHeader("Retry-After", Long.toString(retryAfterSeconds));
    }
    return new Problem(status, String.valueOf(getMessage()));
  }
}
