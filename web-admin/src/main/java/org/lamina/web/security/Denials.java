package org.lamina.web.security;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.node.audit.AuditTrail;
import org.lamina.web.problem.ErrorPage;
import org.lamina.web.problem.Problem;

/** Puts refused requests in the audit trail. */
@ApplicationScoped
public class Denials {
  private static final Logger LOG = Logger.getLogger(Denials.class.getName());

  @EJB private AuditTrail audit;

  void login(String user, HttpServletRequest request, LoginRefused refused) {
    if (refused.isWrongPassword()) {
      LOG.warning("Refused a wrong user name or password from " + request.getRemoteAddr());
    }
    // The time to wait is cut off, so that the audit trail takes repeated refusals for one.
    String cause = String.valueOf(refused.getMessage()).split(";", -1)[0];
    audit.refused("login", user, request.getRemoteAddr(), target(request), cause);
  }

  /** Answers with 403, and with no challenge, which would have a client send its password. */
  void inClear(HttpServletRequest request, HttpServletResponse response) throws IOException {
    String user =
        BasicHeader.parse(request.getHeader("Authorization"))
            .map(given -> Logins.canonical(given.getCaller()))
            .orElse(null);
    if (user != null || request.getMethod().equals("POST")) {
      audit.refused("login", user, request.getRemoteAddr(), target(request), ClearText.CAUSE);
    }
    ErrorPage.show(ClearText.refusal(request), request, response);
  }

  /** Answers with 403. */
  void forbid(
      @Nullable String user, HttpServletRequest request, HttpServletResponse response, String cause)
      throws IOException {
    String kind = user == null ? "login" : "role";
    audit.refused(kind, user, request.getRemoteAddr(), target(request), cause);
    ErrorPage.show(new Problem(HttpServletResponse.SC_FORBIDDEN, cause), request, response);
  }

  private static String target(HttpServletRequest request) {
    return request.getMethod() + " " + request.getRequestURI();
  }
}
