package org.lamina.node.peer;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.net.URI;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Peer;
import org.lamina.node.secret.Secret;
import org.lamina.node.secret.Vault;

/** A row of {@code peer}. */
@Entity
@Table(name = "peer")
class PeerRow {
  @Id String name;
  String url;

  /** In clear, if a member of an earlier version has written the row since this one started. */
  @Nullable String secret;

  String sealedSecret;
  @Nullable Long bitsPerSecond;

  PeerRow() {}

  PeerRow(Peer peer) {
    name = peer.name();
    url = peer.url().toString();
    sealedSecret = Vault.ofNode().seal(Secret.PEER_SECRET, name, peer.secret());
    bitsPerSecond = peer.bitsPerSecond();
  }

  Peer toPeer() {
    String clear =
        secret != null ? secret : Vault.ofNode().open(Secret.PEER_SECRET, name, sealedSecret);
    return new Peer(name, URI.create(url), clear, bitsPerSecond);
  }
}
