package org.lamina.web.console;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Objects;

/** Who is logged in, and what they may do. An administrator may do everything. */
@Named
@ApplicationScoped
public class User {
  @Inject private HttpServletRequest request;

  public String getName() {
    return Objects.requireNonNullElse(request.getRemoteUser(), "");
  }

  public boolean isAdmin() {
    return request.isUserInRole("admin");
  }

  public boolean isOperator() {
    return isAdmin() || request.isUserInRole("operator");
  }

  public boolean isAuditor() {
    return isAdmin() || request.isUserInRole("auditor");
  }

  /** Behind a button that only administrators are shown. */
  public void requireAdmin() {
    require(isAdmin());
  }

  public void requireOperator() {
    require(isOperator());
  }

  private static void require(boolean allowed) {
    if (!allowed) {
      throw new SecurityException("This user may not do that");
    }
  }
}
