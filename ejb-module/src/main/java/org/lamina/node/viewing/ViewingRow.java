package org.lamina.node.viewing;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.node.group.ThisMember;

/** A row of {@code viewing}. */
@Entity
@Table(name = "viewing")
class ViewingRow {
  static final String INTERRUPTED = "the node stopped unexpectedly; the true end is not known";
  @Id UUID id;
  String member = ThisMember.NAME;
  UUID run;
  String origin;
  String path;
  String address;
  int port;
  String player;
  String transport;
  Instant startedAt;
  @Nullable Instant endedAt;
  @Nullable String cause;
  boolean interrupted;
  @Nullable Boolean failed;
  long positionMicros;
  long bytes;
  long cachedBytes;
  @Nullable Long pictures;
  @Nullable Long droppedPictures;
  @Nullable String account;
  @Nullable String peer;
  @Nullable Long startupMicros;
  @Nullable Long freezes;
  @Nullable Long frozenMicros;
  @Nullable Long playedMicros;
  @Nullable Long lostPictures;

  ViewingRow() {}

  ViewingRow(ViewingRecord viewing) {
    id = viewing.id();
    run = viewing.run();
    origin = viewing.origin();
    path = viewing.path();
    address = viewing.address();
    port = viewing.port();
    player = viewing.player();
    transport = viewing.transport();
    startedAt = viewing.startedAt();
    endedAt = viewing.endedAt();
    cause = viewing.cause();
    failed = endedAt == null ? null : viewing.failed();
    positionMicros = viewing.positionMicros();
    bytes = viewing.bytes();
    cachedBytes = viewing.cachedBytes();
    account = viewing.account();
    peer = viewing.peer();
    pictures = viewing.pictures();
    droppedPictures = viewing.droppedPictures();
    lostPictures = viewing.lostPictures();
    startupMicros = viewing.startupMicros();
    freezes = viewing.freezes();
    frozenMicros = viewing.frozenMicros();
    playedMicros = viewing.playedMicros();
  }

  /** Closes a viewing whose node stopped without recording its end. */
  void interrupt(Instant noticed) {
    endedAt = noticed;
    cause = INTERRUPTED;
    interrupted = true;
  }

  boolean hasTrueEnding() {
    return endedAt != null && !interrupted;
  }
}
