package org.lamina.node.peer;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import java.util.UUID;

/** A row about a peer that is never updated: its id follows from all that it says. */
@MappedSuperclass
abstract class MirrorRow {
  @Id UUID id;
  String member;
  String peer;

  MirrorRow() {}

  MirrorRow(String member, String peer, Record content) {
    id = UUID.nameUUIDFromBytes((member + " " + content).getBytes(UTF_8));
    this.member = member;
    this.peer = peer;
  }
}
