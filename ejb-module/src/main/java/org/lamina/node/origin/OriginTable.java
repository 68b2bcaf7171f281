package org.lamina.node.origin;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.event.Event;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.SourceKind.Capability;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.api.Upstream.Credentials;
import org.lamina.node.audit.AuditTrail;
import org.lamina.node.audit.AuditedState;
import org.lamina.node.database.NativeSql;
import org.lamina.node.database.TableLock;

/** The table of origins. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class OriginTable {
  @PersistenceContext private EntityManager entities;
  @EJB private AuditTrail audit;
  @Inject private Event<OriginMoving> moving;
  @Inject private Event<OriginRemoving> removing;

  public List<OriginRow> load() {
    return entities.createQuery("select o from OriginRow o", OriginRow.class).getResultList();
  }

  /**
   * Adds or replaces an origin. Its titles go with its old URL, since the new may hold other
   * footage; pinned ones are set aside.
   */
  public void put(OriginRow row) {
    TableLock.ORIGINS.take(entities);
    OriginRow old = entities.find(OriginRow.class, row.name());
    auditPut(old, row);
    if (old != null && old.upstream().url().equals(row.upstream().url())) {
      row.keepGenerationOf(old);
    } else if (old != null) {
      moving.fire(new OriginMoving(row.name()));
      entities
          .createQuery("delete from TitleRow t where t.origin = :origin")
          .setParameter("origin", row.name())
          .executeUpdate();
    }
    if (old != null
        && old.upstream().is(Capability.BUILT_IN)
        && !row.upstream().is(Capability.BUILT_IN)) {
      // The library was open to anyone; a server that takes its name must not inherit that.
      NativeSql.update(entities, "delete from open_origin where origin = ?1", row.name());
    }
    entities.merge(row);
  }

  /** Deletes an origin and its pins, and by cascade its titles and their blocks. */
  public void remove(String name) {
    TableLock.ORIGINS.take(entities);
    OriginRow old = entities.find(OriginRow.class, name);
    if (old != null) {
      removing.fire(new OriginRemoving(name));
      audit.changed("origin.delete", name, state(old, null), null);
    }
    entities
        .createQuery("delete from OriginRow o where o.name = :name")
        .setParameter("name", name)
        .executeUpdate();
  }

  /** Audits neither the library's row nor an unchanged one, which every start writes again. */
  private void auditPut(@Nullable OriginRow old, OriginRow row) {
    String before = old == null || old.upstream().is(Capability.BUILT_IN) ? null : state(old, null);
    String after = state(row, old);
    if (!row.upstream().is(Capability.BUILT_IN) && !after.equals(before)) {
      audit.changed("origin.put", row.name(), before, after);
    }
  }

  private static String state(OriginRow row, @Nullable OriginRow earlier) {
    Upstream upstream = row.upstream();
    Credentials credentials = upstream.credentials();
    AuditedState state =
        new AuditedState()
            .with("url", upstream.url())
            .with("username", credentials == null ? null : credentials.username())
            .withSecret("password", password(row), password(earlier));
    row.settings().stated().forEach(state::with);
    return state.json();
  }

  private static @Nullable String password(@Nullable OriginRow row) {
    Credentials credentials = row == null ? null : row.upstream().credentials();
    return credentials == null ? null : credentials.password();
  }
}
