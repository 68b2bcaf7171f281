package org.lamina.web.console;

import static java.util.stream.Collectors.joining;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.inject.Model;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import org.lamina.node.user.Role;
import org.lamina.node.user.ldap.Directory;
import org.lamina.node.user.ldap.DirectoryFailure;
import org.lamina.web.security.DirectoryIdentityStore;

/** What the users' page shows of the LDAP directory. */
@Model
public class DirectoryPart {
  private static final String GONE = "Nobody can then log in under this name.";
  private static final String UNKNOWN =
      "If the LDAP directory has a user of this name too, that one can then log in.";

  @Inject private DirectoryIdentityStore store;
  @Inject private User user;

  private final List<Mapping> mappings = new ArrayList<>();
  private String urls = "";
  private String mistake = "";

  /** A group, and the role of its members. */
  public record Mapping(String group, String role) {}

  @PostConstruct
  void load() {
    try {
      store.directory().ifPresent(this::describe);
    } catch (DirectoryFailure failure) {
      mistake = String.valueOf(failure.getMessage());
    }
  }

  private void describe(Directory directory) {
    urls = directory.settings().urls();
    directory
        .settings()
        .groups()
        .forEach(
            (role, groups) ->
                groups.forEach(group -> mappings.add(new Mapping(group.toString(), role.id()))));
  }

  /** Whether a name can log in once its local user is gone, as a sentence. */
  public String afterRemoval(String name) {
    if (urls.isEmpty() && mistake.isEmpty()) {
      return GONE;
    }
    if (!mistake.isEmpty()) {
      return UNKNOWN;
    }
    try {
      return store
          .directory()
          .flatMap(directory -> directory.find(name))
          .filter(person -> !person.roles().isEmpty())
          .map(
              person ->
                  "The LDAP directory has a user of this name too, who can then log in with the directory's password, as "
                      + person.roles().stream().sorted().map(Role::id).collect(joining(" and "))
                      + ".")
          .orElse(GONE);
    } catch (DirectoryFailure failure) {

      return UNKNOWN;
    }
  }

  public void test() {
    user.requireAdmin();
    try {
      store.directory().orElseThrow(() -> new DirectoryFailure("No directory is set up")).check();
      Notices.done("The directory answers, and shows the users' base and every group.");
    } catch (DirectoryFailure failure) {
      Notices.faultFound(failure.getMessage() + ".");
    }
  }

  public String getUrls() {
    return urls;
  }

  public String getMistake() {
    return mistake;
  }

  public List<Mapping> getMappings() {
    return mappings;
  }
}
