package org.lamina.web.console;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.ArrayList;
import java.util.List;
import org.lamina.node.user.ldap.Directory;
import org.lamina.node.user.ldap.DirectoryFailure;
import org.lamina.web.security.DirectoryIdentityStore;

/** What the users' page shows of the LDAP directory. */
@Named
@RequestScoped
public class DirectoryPart {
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

  public void test() {
    user.requireAdmin();
    try {
      store.directory().orElseThrow(() -> new DirectoryFailure("No directory is set up")).check();
      Notices.done("The directory answers, and shows the users' base and every group.");
    } catch (DirectoryFailure failure) {
      Notices.failed(failure.getMessage() + ".");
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
