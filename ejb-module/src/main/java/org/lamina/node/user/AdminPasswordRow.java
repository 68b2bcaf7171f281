package org.lamina.node.user;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import org.jspecify.annotations.Nullable;

/** The one row of {@code admin_password}. */
@Entity
@Table(name = "admin_password")
class AdminPasswordRow {
  @Id String name;
  String passwordHash;
  @Nullable String settingHash;
  @Nullable String firstDigest;

  AdminPasswordRow() {}

  AdminPasswordRow(AdminPassword password) {
    name = LocalUser.BUILT_IN;
    passwordHash = password.hash();
    settingHash = password.settingHash();
    firstDigest = password.firstDigest();
  }

  AdminPassword toPassword() {
    return new AdminPassword(passwordHash, settingHash, firstDigest);
  }
}
