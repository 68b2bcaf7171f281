package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.faces.view.ViewScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.user.LocalUsers;
import org.lamina.node.user.Role;
import org.lamina.web.api.UsersResource.UserJson;
import org.lamina.web.security.Passwords;
import org.lamina.web.version.Setting;

/** The node's own users, and one form to add or change one. */
@Named
@ViewScoped
public class UsersPage implements Serializable {
  private static final long serialVersionUID = 1;

  @EJB private LocalUsers users;
  @Inject private Passwords passwords;

  @Inject private User user;
  @Inject private VersionCheck check;
  @Inject private DirectoryPart directory;

  private String name = "";
  private String role = Role.OPERATOR.id();
  private String password = "";
  private String shownRole = role;
  private @Nullable OpenedSetting edited;
  private final Map<String, OpenedSetting> listed = new HashMap<>();

  /** As they were shown, so that a button means its own line whatever others have changed. */
  private List<UserJson> rows = List.of();

  public List<UserJson> getRows() {
    return rows;
  }

  @PostConstruct
  void load() {
    listed.clear();
    users.all().forEach(one -> listed.put(one.name(), check.open(Setting.USER, one.name())));
    rows = UserJson.all(users);
  }

  public void edit(String chosen) {
    clear();
    OpenedSetting opened = check.open(Setting.USER, chosen);
    users
        .find(chosen)
        .ifPresentOrElse(
            found -> {
              name = found.name();
              role = found.role().id();
              shownRole = role;
              edited = opened;
            },
            () -> Notices.failed("Someone has removed the user " + chosen + "."));
    load();
  }

  public void save() {
    user.requireAdmin();
    String chosen = name.strip();
    if (check.attempt(
        edited == null ? check.open(Setting.USER, chosen) : edited,
        this::catchUp,
        () -> put(chosen))) {
      Notices.done("The user " + chosen + (isEditing() ? " is changed." : " is added."));
      clear();
    }
    password = "";
    load();
  }

  public void remove(String chosen) {
    user.requireAdmin();
    OpenedSetting opened = listed.getOrDefault(chosen, check.open(Setting.USER, chosen));
    if (check.attempt(
        opened,
        () -> {},
        () -> {
          new Confirmation(
                  "Remove the user " + chosen + "?",
                  chosen + " will be logged out. " + directory.afterRemoval(chosen),
                  "Remove")
              .require();
          users.remove(chosen);
        })) {
      Notices.done("The user " + chosen + " is removed. " + directory.afterRemoval(chosen));
      if (isEditing() && name.equals(chosen)) {
        clear();
      }
    }
    if (!Confirmation.isPending()) {
      load();
    }
  }

  public void clear() {
    name = "";
    role = Role.OPERATOR.id();
    edited = null;
  }

  private void put(String chosen) {
    if (!isEditing() && users.find(chosen).isPresent()) {
      throw new InvalidSetting(
          "There is a user " + chosen + " already. Choose Change beside that name.");
    }
    users.put(
        chosen, Role.of(role), password.isEmpty() ? null : passwords.hashFor(chosen, password));
  }

  private void catchUp() {
    users
        .find(name)
        .ifPresent(
            found -> {
              role = EditMerge.value(shownRole, role, found.role().id());
              shownRole = found.role().id();
            });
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
    return edited != null;
  }
}
