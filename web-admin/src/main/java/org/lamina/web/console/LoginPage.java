package org.lamina.web.console;

import jakarta.enterprise.inject.Model;
import jakarta.faces.context.ExternalContext;
import jakarta.faces.context.FacesContext;
import jakarta.inject.Inject;
import jakarta.security.enterprise.AuthenticationStatus;
import jakarta.security.enterprise.SecurityContext;
import jakarta.security.enterprise.authentication.mechanism.http.AuthenticationParameters;
import jakarta.security.enterprise.credential.UsernamePasswordCredential;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.lamina.web.problem.Problem;
import org.lamina.web.security.Authentication;
import org.lamina.web.security.Forgery;
import org.lamina.web.security.LoginRefused;
import org.lamina.web.security.NextPage;

/** The login form. */
@Model
public class LoginPage {
  @Inject private SecurityContext security;
  @Inject private Forgery forgery;

  private String username = "";
  private String password = "";
  private String refusal = "";

  public void logIn() {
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
      Authentication.redirect(getNext(), response);
      FacesContext.getCurrentInstance().responseComplete();
    } else if (request.getAttribute(Authentication.REFUSED) instanceof LoginRefused refused) {
      Problem problem = refused.explain(response);
      refusal = problem.detail();
      if (!refused.isWrongPassword()) {
        response.setStatus(problem.status());
      }
    }
  }

  /** The page that follows the login. */
  public String getNext() {
    return NextPage.after(
        FacesContext.getCurrentInstance()
            .getExternalContext()
            .getRequestParameterMap()
            .get(NextPage.PARAMETER));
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
