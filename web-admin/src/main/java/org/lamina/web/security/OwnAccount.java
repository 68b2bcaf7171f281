package org.lamina.web.security;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.security.enterprise.credential.UsernamePasswordCredential;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Objects;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.user.AdminPassword;
import org.lamina.node.user.BuiltInAdmin;
import org.lamina.node.user.LocalUsers;
import org.lamina.node.user.Role;

/** The user who sent the present request. */
@ApplicationScoped
public class OwnAccount {
  @Inject private HttpServletRequest request;
  @Inject private Logins logins;
  @Inject private Passwords passwords;
  @EJB private LocalUsers users;
  @EJB private BuiltInAdmin admin;

  public String name() {
    return caller().name();
  }

  public UserSource source() {
    return caller().source();
  }

  public List<String> roles() {
    return caller().roles().stream().sorted().map(Role::id).toList();
  }

  /** Ends the user's other sessions. A wrong present password counts as a wrong login. */
  public void changePassword(String present, String wanted) throws LoginRefused {
    if (source() == UserSource.DIRECTORY) {
      throw new InvalidSetting(
          "This user's password is the directory's, and must be changed there");
    }
    Caller proven =
        logins.check(
            new UsernamePasswordCredential(name(), present), ReverseProxies.fromClient(request));
    String hash = passwords.hash(wanted);
    if (!replace(proven, hash)) {
      throw LoginRefused.wrong();
    }
    ConsoleSession.of(request)
        .filter(session -> session.caller().name().equals(proven.name()))
        .filter(session -> session.caller().stamp().equals(proven.stamp()))
        .ifPresent(session -> session.keep(proven.with(proven.roles(), hash), request));
  }

  /** Tells whether the password was still the one that the user has just shown. */
  private boolean replace(Caller proven, String hash) {
    if (proven.source() == UserSource.LOCAL) {
      return users.changePassword(proven.name(), proven.stamp(), hash);
    }
    AdminPassword stored = admin.password().orElseThrow();
    return stored.hash().equals(proven.stamp()) && admin.replace(stored, stored.changedTo(hash));
  }

  private Caller caller() {
    return (Caller) Objects.requireNonNull(request.getAttribute(Authentication.CALLER));
  }
}
