package org.lamina.node.peer;

import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.lamina.node.database.SqlText;
import org.lamina.node.planner.snapshot.PeerSummary;

/** A row of {@code remote_peer}. */
@Entity
@Table(name = "remote_peer")
class RemotePeerRow extends MirrorRow {
  private static final int MAX_CAUSE = 1000;

  String state;
  String cause;
  @Nullable Double roundTripMillis;
  @Nullable Long bitsPerSecond;
  long receivedBytes;
  long sentBytes;

  RemotePeerRow() {}

  RemotePeerRow(String member, PeerSummary peer) {
    super(member, peer.name(), peer);
    state = peer.state().name().toLowerCase(Locale.ROOT);
    cause = SqlText.clean(peer.cause(), MAX_CAUSE);
    roundTripMillis = peer.roundTripMillis();
    bitsPerSecond = peer.measuredBitsPerSecond();
    receivedBytes = peer.receivedBytes();
    sentBytes = peer.sentBytes();
  }
}
