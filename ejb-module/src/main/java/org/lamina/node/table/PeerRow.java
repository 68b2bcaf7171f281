package org.lamina.node.table;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.net.URI;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.Peer;

/** A row of {@code peer}. */
@Entity
@Table(name = "peer")
class PeerRow {
  @Id String name;
  String url;
  String secret;

  @Column(name = "bits_per_second")
  @Nullable Long bitsPerSecond;

  PeerRow() {}

  PeerRow(Peer peer) {
    name = peer.name();
    url = peer.url().toString();
    secret = peer.secret();
    bitsPerSecond = peer.bitsPerSecond();
  }

  Peer toPeer() {
    return new Peer(name, URI.create(url), secret, bitsPerSecond);
  }
}
