package org.lamina.node.cache;

import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import java.io.Serializable;
import java.util.UUID;
import org.lamina.media.block.Block;
import org.lamina.node.group.ThisMember;
import org.lamina.node.planner.snapshot.HeldBlock;

/** A row of {@code block}. */
@Entity
@Table(name = "block")
class BlockRow {
  @Embeddable
  record Key(@Column(name = "title_id") UUID title, String member, int number)
      implements Serializable {}

  @EmbeddedId Key key;
  long startMicros;

  @Column(name = "start_print")
  int startFingerprint;

  long endMicros;

  @Column(name = "end_print")
  int endFingerprint;

  boolean last;
  long[] layerBytes;
  int[] heldLayers;
  boolean outgrown;

  BlockRow() {}

  BlockRow(UUID title, HeldBlock held) {
    Block block = held.block();
    key = new Key(title, ThisMember.NAME, block.id().number());
    startMicros = block.start().time().micros();
    startFingerprint = block.start().fingerprint();
    endMicros = block.end().time().micros();
    endFingerprint = block.end().fingerprint();
    last = block.last();
    outgrown = held.outgrown();
    layerBytes = block.layerBytes().stream().mapToLong(Long::longValue).toArray();
    heldLayers = held.layers().stream().mapToInt(Integer::intValue).toArray();
  }
}
