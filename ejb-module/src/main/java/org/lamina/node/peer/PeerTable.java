package org.lamina.node.peer;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Peer;
import org.lamina.node.audit.AuditTrail;
import org.lamina.node.audit.AuditedState;
import org.lamina.node.database.TableLock;

/** The table of registered peers. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class PeerTable {
  @PersistenceContext private EntityManager entities;
  @EJB private AuditTrail audit;

  public List<Peer> load() {
    return entities
        .createQuery("select p from PeerRow p order by p.name", PeerRow.class)
        .getResultList()
        .stream()
        .map(PeerRow::toPeer)
        .toList();
  }

  public void put(Peer peer) {
    Peer old = lock(peer.name());
    String before = old == null ? null : state(old, null);
    String after = state(peer, old);
    if (!after.equals(before)) {
      audit.changed("peer.put", peer.name(), before, after);
    }
    entities.merge(new PeerRow(peer));
  }

  public void remove(String name) {
    Peer old = lock(name);
    if (old != null) {
      audit.changed("peer.delete", name, state(old, null), null);
    }
    entities
        .createQuery("delete from PeerRow p where p.name = :name")
        .setParameter("name", name)
        .executeUpdate();
  }

  /** The peer of this name, which no other member changes until the transaction ends. */
  private @Nullable Peer lock(String name) {
    TableLock.PEERS.take(entities);
    PeerRow row = entities.find(PeerRow.class, name);
    return row == null ? null : row.toPeer();
  }

  private static String state(Peer peer, @Nullable Peer earlier) {
    return new AuditedState()
        .with("url", peer.url())
        .withSecret("secret", peer.secret(), earlier == null ? null : earlier.secret())
        .with("bitsPerSecond", peer.bitsPerSecond())
        .json();
  }
}
