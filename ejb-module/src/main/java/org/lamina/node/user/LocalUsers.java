package org.lamina.node.user;

import static java.util.stream.Collectors.toUnmodifiableMap;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.event.Observes;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lamina.node.group.Announced;
import org.lamina.node.group.Group;
import org.lamina.node.settings.InvalidSetting;

/** The local users, in memory, so that a login needs no database. A change is committed first. */
@Singleton
@Startup
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class LocalUsers {
  private static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9._@-]{0,63}");

  @EJB private UserTable table;
  @EJB private Group group;

  private volatile Map<String, LocalUser> byName = Map.of();

  public Optional<LocalUser> find(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  public List<LocalUser> all() {
    return byName.values().stream().sorted(Comparator.comparing(LocalUser::name)).toList();
  }

  /** Adds or changes a user, and tells whether it is new. A null hash keeps the password. */
  public boolean put(String name, Role role, @Nullable String hash) {
    refuseBuiltIn(name);
    if (!NAME.matcher(name).matches()) {
      throw new InvalidSetting(
          "name must be 1 to 64 small letters, digits, dots, underscores, hyphens or @,"
              + " and start with a letter or digit");
    }
    return !change(() -> table.put(name, role, hash));
  }

  /** Tells whether the user was still there with the old hash. */
  public boolean changePassword(String name, String oldHash, String newHash) {
    return change(() -> table.changePassword(name, oldHash, newHash));
  }

  /** Tells whether there was such a user. */
  public boolean remove(String name) {
    refuseBuiltIn(name);
    return NAME.matcher(name).matches() && change(() -> table.remove(name));
  }

  public void announced(@Observes Announced announced) {
    if (announced.topic().equals(Announced.USERS)) {
      reload();
    }
  }

  private static void refuseBuiltIn(String name) {
    if (name.equals(LocalUser.BUILT_IN)) {
      throw new InvalidSetting(
          "The user admin is built in, and cannot be changed or removed;"
              + " it changes its own password on the page Your account");
    }
  }

  private boolean change(Supplier<UserTable.Outcome> commit) {
    UserTable.Outcome outcome;
    synchronized (this) {
      outcome = commit.get();
      keep(outcome.users());
    }
    group.announce(Announced.USERS);
    return outcome.found();
  }

  @PostConstruct
  synchronized void reload() {
    keep(table.load());
  }

  private void keep(List<LocalUser> users) {
    byName = users.stream().collect(toUnmodifiableMap(LocalUser::name, user -> user));
  }
}
