package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.faces.view.ViewScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.lamina.node.user.LocalUser;
import org.lamina.node.user.LocalUsers;
import org.lamina.node.user.Role;
import org.lamina.web.security.Passwords;

/** The node's own users, and one form to add or change one. */
@Named
@ViewScoped
public class UsersPage implements Serializable {
  private static final long serialVersionUID = 1;

  @EJB private LocalUsers users;
  @Inject private Passwords passwords;
  @Inject private DirectoryPart directory;
  @Inject private User user;

  private String name = "";
  private String role = Role.OPERATOR.id();
  private String password = "";
  private boolean editing;

  /** As they were shown, so that a button means its own line whatever others have changed. */
  private List<Row> rows = List.of();

  /** A line of the table. */
  public record Row(String name, String role, boolean builtIn) implements Serializable {}

  public List<Row> getRows() {
    return rows;
  }

  @PostConstruct
  void load() {
    rows =
        Stream.concat(
                Stream.of(new Row(LocalUser.BUILT_IN, Role.ADMIN.id(), true)),
                users.all().stream().map(one -> new Row(one.name(), one.role().id(), false)))
            .toList();
  }

  public void edit(String chosen) {
    clear();
    users
        .find(chosen)
        .ifPresent(
            found -> {
              name = found.name();
              role = found.role().id();
              editing = true;
            });
  }

  public void save() {
    user.requireAdmin();
    String chosen = name.strip();
    if (!editing && users.find(chosen).isPresent()) {
      Notices.failed("There is a user " + chosen + " already. Choose Change beside that name.");
    } else if (Notices.attempt(
        () ->
            users.put(
                chosen,
                Role.of(role),
                password.isEmpty() ? null : passwords.hashFor(chosen, password)))) {
      Notices.done("The user " + chosen + (editing ? " is changed." : " is added."));
      clear();
    }
    password = "";
    load();
  }

  public void remove(String chosen) {
    user.requireAdmin();
    if (Notices.attempt(() -> users.remove(chosen))) {
      Notices.done("The user " + chosen + " is removed. " + directory.afterRemoval(chosen));
      clear();
    }
    load();
  }

  public void clear() {
    name = "";
    role = Role.OPERATOR.id();
    editing = false;
  }

  public String getName() {
    return name;
  }

  public void setName(String name) {
    this.name = name;
  }

  public String getRole() {
    return role;
  }

  public void setRole(String role) {
    this.role = role;
  }

  public String getPassword() {
    return password;
  }

  public void setPassword(String password) {
    this.password = password;
  }

  public boolean isEditing() {
    return editing;
  }
}
