package org.lamina.node.user;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.node.audit.AuditTrail;
import org.lamina.node.audit.AuditedState;
import org.lamina.node.database.NativeSql;
import org.lamina.node.settings.InvalidSetting;

/** The table of local users. A change and its audit record commit together. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class UserTable {
  @PersistenceContext private EntityManager entities;
  @EJB private AuditTrail audit;

  /**
   * What a change found and left.
   *
   * @param found whether the user was there before
   */
  public record Outcome(boolean found, List<LocalUser> users) {}

  public List<LocalUser> load() {
    return NativeSql.rows(entities, "select name, role, password_hash from local_user").stream()
        .map(row -> new LocalUser((String) row[0], Role.of((String) row[1]), (String) row[2]))
        .toList();
  }

  /** Adds or changes a user. A null hash keeps the password. */
  public Outcome put(String name, Role role, @Nullable String hash) {
    LocalUser old = lockAndFind(name);
    String kept = hash == null && old != null ? old.passwordHash() : hash;
    if (kept == null) {
      throw new InvalidSetting("password is required for a new user");
    }
    var user = new LocalUser(name, role, kept);
    if (!user.equals(old)) {
      write(user);
      boolean newPassword = old != null && !kept.equals(old.passwordHash());
      audit.changed(
          "user.put", name, old == null ? null : json(old.role(), false), json(role, newPassword));
    }
    return new Outcome(old != null, load());
  }

  /** Finds nobody if the password is no longer the one that the user has just shown. */
  public Outcome changePassword(String name, String oldHash, String newHash) {
    LocalUser old = lockAndFind(name);
    if (old == null || !old.passwordHash().equals(oldHash)) {
      return new Outcome(false, load());
    }
    write(new LocalUser(name, old.role(), newHash));
    audit.changed("user.password", name, json(old.role(), false), json(old.role(), true));
    return new Outcome(true, load());
  }

  public Outcome remove(String name) {
    LocalUser old = lockAndFind(name);
    if (old != null) {
      NativeSql.update(entities, "delete from local_user where name = ?1", name);
      audit.changed("user.delete", name, json(old.role(), false), null);
    }
    return new Outcome(old != null, load());
  }

  /** The members of a group take turns, also for a row that is not there yet. */
  private @Nullable LocalUser lockAndFind(String name) {
    NativeSql.update(entities, "lock table local_user in exclusive mode");
    return load().stream().filter(user -> user.name().equals(name)).findAny().orElse(null);
  }

  private void write(LocalUser user) {
    NativeSql.update(
        entities,
        """
        insert into local_user (name, role, password_hash) values (?1, ?2, ?3)
        on conflict (name) do update set role = excluded.role, password_hash = excluded.password_hash
        """,
        user.name(),
        user.role().id(),
        user.passwordHash());
  }

  /** A user in the audit trail. */
  static String json(Role role, boolean passwordChanged) {
    return new AuditedState()
        .with("role", role.id())
        .with("password", passwordChanged ? "(changed)" : "(set)")
        .json();
  }
}
