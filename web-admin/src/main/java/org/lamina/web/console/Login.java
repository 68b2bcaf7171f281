package org.lamina.web.console;

import jakarta.enterprise.context.RequestScoped;
import jakarta.faces.context.ExternalContext;
import jakarta.faces.context.FacesContext;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.security.enterprise.AuthenticationStatus;
import jakarta.security.enterprise.SecurityContext;
import jakarta.security.enterprise.authentication.mechanism.http.AuthenticationParameters;
import jakarta.security.enterprise.credential.UsernamePasswordCredential;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.lamina.web.problem.Problem;
import org.lamina.web.security.Authentication;
import org.lamina.web.security.Forgery;
import org.lamina.web.security.LoginRefused;

/** The login form, and the way out again. */
@Named
@RequestScoped
public class Login {
  @Inject private SecurityContext security;
  @Inject private Forgery forgery;

  private String username = "";
  private String password = "";
  private String refusal = "";

  public void logIn() throws IOException {
    forgery.require(forgery.getLoginToken());
    ExternalContext http = FacesContext.getCurrentInstance().getExternalContext();
    var request = (HttpServletRequest) http.getRequest();
    var response = (HttpServletResponse) http.getResponse();
    AuthenticationStatus status =
        security.authenticate(
            request,
            response,
            AuthenticationParameters.withParams()
                .credential(new UsernamePasswordCredential(username, password)));
    if (status == AuthenticationStatus.SUCCESS) {
      http.redirect("/");
    } else if (request.getAttribute(Authentication.REFUSED) instanceof LoginRefused refused) {
      Problem problem = refused.explain(response);
      refusal = problem.detail();
      if (!refused.isWrongPassword()) {
        response.setStatus(problem.status());
      }
    }
  }

  public void logOut() throws IOException {
    forgery.require(forgery.getSessionToken());
    ExternalContext http = FacesContext.getCurrentInstance().getExternalContext();
    http.invalidateSession();
    http.redirect(Authentication.LOGIN_PAGE);
  }

  /** Why the last attempt failed; empty if there was none. */
  public String getRefusal() {
    return refusal;
  }

  public String getUsername() {
    return username;
  }

  public void setUsername(String username) {
    this.username = username;
  }

  public String getPassword() {
    return password;
  }

  public void setPassword(String password) {
    this.password = password;
  }
}
