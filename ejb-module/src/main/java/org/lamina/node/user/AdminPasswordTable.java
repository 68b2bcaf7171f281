package org.lamina.node.user;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.lamina.node.audit.AuditTrail;
import org.lamina.node.audit.AuditedState;

/** The table of the built-in admin's password. A change and its audit record commit together. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class AdminPasswordTable {
  @PersistenceContext private EntityManager entities;
  @EJB private AuditTrail audit;

  /** Null until there has been one. */
  public @Nullable AdminPassword load() {
    AdminPasswordRow row = entities.find(AdminPasswordRow.class, LocalUser.BUILT_IN);
    return row == null ? null : row.toPassword();
  }

  /** Does nothing, and says so, if the stored password is no longer {@code expected}. */
  public boolean replace(@Nullable AdminPassword expected, AdminPassword next) {
    entities.createNativeQuery("lock table admin_password in exclusive mode").executeUpdate();
    if (!Objects.equals(load(), expected)) {
      return false;
    }
    entities.merge(new AdminPasswordRow(next));
    if (expected != null) {
      audit.changed("user.password", LocalUser.BUILT_IN, json("(set)"), json("(changed)"));
    }
    return true;
  }

  private static String json(String password) {
    return new AuditedState().with("role", Role.ADMIN.id()).with("password", password).json();
  }
}
