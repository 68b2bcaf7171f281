package org.lamina.node.peer;

import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import java.time.Instant;
import org.lamina.node.planner.snapshot.MarkedBlocks;

/** A row of {@code mark}. */
@Entity
@Table(name = "mark")
class MarkRow extends MirrorRow {
  @Embedded TitleColumns title;
  @Embedded RunColumns blocks;
  Instant expiresAt;

  MarkRow() {}

  MarkRow(String member, MarkedBlocks marked) {
    super(member, marked.peer(), marked);
    title = TitleColumns.of(marked.title(), marked.name());
    blocks = RunColumns.of(marked.blocks());
    expiresAt = marked.expires();
  }
}
