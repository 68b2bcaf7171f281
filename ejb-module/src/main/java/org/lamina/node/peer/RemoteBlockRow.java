package org.lamina.node.peer;

import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import org.lamina.node.planner.snapshot.OfferedBlocks;

/** A row of {@code remote_block}. */
@Entity
@Table(name = "remote_block")
class RemoteBlockRow extends MirrorRow {
  @Embedded TitleColumns title;
  @Embedded RunColumns blocks;

  RemoteBlockRow() {}

  RemoteBlockRow(String member, OfferedBlocks offer) {
    super(member, offer.peer(), offer);
    title = TitleColumns.of(offer.title(), offer.name());
    blocks = RunColumns.of(offer.blocks());
  }
}
