package org.lamina.node.table;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.UUID;
import org.lamina.node.view.Standing;

/** A row of {@code standing}. */
@Entity
@Table(name = "standing")
class StandingRow {
  @Id
  @Column(name = "title_id")
  UUID title;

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
