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
    return entities
        .createQuery("select u from UserRow u", UserRow.class)
        .getResultStream()
        .map(UserRow::toUser)
        .toList();
  }

  /** Adds or changes a user. A null hash keeps the password. */
  public Outcome put(String name, Role role, @Nullable String hash) {
    UserRow row = lockAndFind(name);
    if (row == null) {
      if (hash == null) {
        throw new InvalidSetting("password is required for a new user");
      }
      entities.persist(new UserRow(name, role, hash));
      audit.changed("user.put", name, null, json(role.id(), false));
      return new Outcome(false, load());
    }
    boolean newPassword = hash != null && !hash.equals(row.passwordHash);
    if (!newPassword && row.role.equals(role.id())) {
      return new Outcome(true, load());
    }
    audit.changed("user.put", name, json(row.role, false), json(role.id(), newPassword));
    row.role = role.id();
    if (hash != null) {
      row.passwordHash = hash;
    }
    return new Outcome(true, load());
  }

  /** Finds nobody if the password is no longer the one that the user has just shown. */
  public Outcome changePassword(String name, String oldHash, String newHash) {
    UserRow row = lockAndFind(name);
    if (row == null || !row.passwordHash.equals(oldHash)) {
      return new Outcome(false, load());
    }
    row.passwordHash = newHash;
    audit.changed("user.password", name, json(row.role, false), json(row.role, true));
    return new Outcome(true, load());
  }

  public Outcome remove(String name) {
    UserRow row = lockAndFind(name);
    if (row != null) {
      entities.remove(row);
      audit.changed("user.delete", name, json(row.role, false), null);
    }
    return new Outcome(row != null, load());
  }

  /** The members of a group take turns, also for a row that is not there yet. */
  private @Nullable UserRow lockAndFind(String name) {
    entities.createNativeQuery("lock table local_user in exclusive mode").executeUpdate();
    return entities.find(UserRow.class, name);
  }

  private static String json(String role, boolean passwordChanged) {
    return new AuditedState()
        .with("role", role)
        .with("password", passwordChanged ? "(changed)" : "(set)")
        .json();
  }
}
