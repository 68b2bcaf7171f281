package org.lamina.node.table;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.List;
import org.lamina.rtsp.api.Peer;

/** The table of registered peers. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class PeerTable {
  @PersistenceContext private EntityManager entities;

  public List<Peer> load() {
    return entities
        .createQuery("select p from PeerRow p order by p.name", PeerRow.class)
        .getResultList()
        .stream()
        .map(PeerRow::toPeer)
        .toList();
  }

  public void put(Peer peer) {
    entities.merge(new PeerRow(peer));
  }

  public void remove(String name) {
    entities
        .createQuery("delete from PeerRow p where p.name = :name")
        .setParameter("name", name)
        .executeUpdate();
  }
}
