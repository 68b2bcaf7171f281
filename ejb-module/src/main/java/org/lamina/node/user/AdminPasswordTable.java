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
import org.lamina.node.database.NativeSql;

/** The table of the built-in admin's password. A change and its audit record commit together. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class AdminPasswordTable {
  @PersistenceContext private EntityManager entities;
  @EJB private AuditTrail audit;

  /** Null until there has been one. */
  public @Nullable AdminPassword load() {
    return NativeSql.rows(
            entities, "select password_hash, setting_hash, first_digest from admin_password")
        .stream()
        .map(row -> new AdminPassword((String) row[0], (String) row[1], (String) row[2]))
        .findAny()
        .orElse(null);
  }

  /** Does nothing, and says so, if the stored password is no longer {@code expected}. */
  public boolean replace(@Nullable AdminPassword expected, AdminPassword next) {
    NativeSql.update(entities, "lock table admin_password in exclusive mode");
    if (!Objects.equals(load(), expected)) {
      return false;
    }
    NativeSql.update(
        entities,
        """
        insert into admin_password (name, password_hash, setting_hash, first_digest)
        values (?1, ?2, nullif(?3, ''), nullif(?4, ''))
        on conflict (name) do update set password_hash = excluded.password_hash,
          setting_hash = excluded.setting_hash, first_digest = excluded.first_digest
        """,
        LocalUser.BUILT_IN,
        next.hash(),
        Objects.toString(next.settingHash(), ""),
        Objects.toString(next.firstDigest(), ""));
    if (expected != null) {
      audit.changed(
          "user.password",
          LocalUser.BUILT_IN,
          UserTable.json(Role.ADMIN, false),
          UserTable.json(Role.ADMIN, true));
    }
    return true;
  }
}
