package org.lamina.node.policy;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** A row of {@code policy}: one field. */
@Entity
@Table(name = "policy")
class PolicyRow {
  @Id String name;
  String value;

  PolicyRow() {}

  PolicyRow(String name, String value) {
    this.name = name;
    this.value = value;
  }
}
