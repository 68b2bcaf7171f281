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
import org.lamina.web.security.Authentication;

/** The login form, and the way out again. */
@Named
@RequestScoped
public class Login {
  @Inject private SecurityContext security;

  private String username = "";
  private String password = "";
  private boolean refused;

  public void logIn() throws IOException {
    ExternalContext http = FacesContext.getCurrentInstance().getExternalContext();
    AuthenticationStatus status =
        security.authenticate(
            (HttpServletRequest) http.getRequest(),
            (HttpServletResponse) http.getResponse(),
            AuthenticationParameters.withParams()
                .credential(new UsernamePasswordCredential(username, password)));
    refused = status != AuthenticationStatus.SUCCESS;
    if (!refused) {
      http.redirect("/");
    }
  }

  public void logOut() throws IOException {
    ExternalContext http = FacesContext.getCurrentInstance().getExternalContext();
    http.invalidateSession();
    http.redirect(Authentication.LOGIN_PAGE);
  }

  public boolean isRefused() {
    return refused;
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
