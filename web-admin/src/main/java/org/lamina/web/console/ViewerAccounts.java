package org.lamina.web.console;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Objects;
import org.lamina.node.access.AccessRules;

/** The viewer accounts on the page of access rules. */
@Named
@RequestScoped
public class ViewerAccounts {
  @EJB private AccessRules access;
  @Inject private User user;
  @Inject private HttpServletRequest request;

  private String name = "";
  private String password = "";

  public List<String> getAll() {
    return access.accounts();
  }

  public String origins(String account) {
    return String.join(", ", access.originsOf(account));
  }

  public void save() {
    user.requireAdmin();
    Notices.attempt(
        () -> {
          String account = name.strip();
          Notices.done(
              access.putAccount(account, password)
                  ? "The account " + account + " is added. Now tick it in an origin's rules."
                  : "The password of " + account + " is changed.");
          name = "";
        });
  }

  /** By the name that the button sends: its row may be another account's by now. */
  public void remove() {
    user.requireAdmin();
    String account = Objects.requireNonNullElse(request.getParameter("viewer"), "");
    if (Notices.attempt(() -> access.removeAccount(account))) {
      Notices.done("The account " + account + " is removed.");
    }
  }

  public String getName() {
    return name;
  }

  public void setName(String name) {
    this.name = name;
  }

  /** Never sent back to the browser. */
  public String getPassword() {
    return "";
  }

  public void setPassword(String password) {
    this.password = password;
  }
}
