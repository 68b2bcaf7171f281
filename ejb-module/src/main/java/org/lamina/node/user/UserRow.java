package org.lamina.node.user;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** A row of {@code local_user}. */
@Entity
@Table(name = "local_user")
class UserRow {
  @Id String name;
  String role;
  String passwordHash;

  UserRow() {}

  UserRow(String name, Role role, String passwordHash) {
    this.name = name;
    this.role = role.id();
    this.passwordHash = passwordHash;
  }

  LocalUser toUser() {
    return new LocalUser(name, Role.of(role), passwordHash);
  }
}
