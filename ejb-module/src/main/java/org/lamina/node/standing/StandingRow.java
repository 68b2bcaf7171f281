package org.lamina.node.standing;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Table;
import java.io.Serializable;
import java.util.UUID;
import org.lamina.node.group.ThisMember;
import org.lamina.node.planner.snapshot.Standing;

/** A row of {@code standing}. */
@Entity
@Table(name = "standing")
@IdClass(StandingRow.Key.class)
class StandingRow {
  record Key(UUID title, String member) implements Serializable {}

  @Id
  @Column(name = "title_id")
  UUID title;

  @Id String member = ThisMember.NAME;
  UUID edition;
  byte[] memory;

  StandingRow() {}

  StandingRow(UUID edition, Standing standing) {
    this.title = standing.title();
    this.edition = edition;
    this.memory = new byte[standing.memory().remaining()];
    standing.memory().duplicate().get(memory);
  }
}
