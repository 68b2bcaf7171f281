package org.lamina.node.audit;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.event.Event;
import jakarta.inject.Inject;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Where administrative changes and refused attempts are reported. */
@Stateless
public class AuditTrail {
  @Inject private Event<AdminChange> changes;
  @Inject private RefusalCounter refusals;

  /**
   * Records a change by the current {@link Actor} in the caller's transaction, so that both are
   * committed or neither.
   *
   * @param action such as {@code origin.put}
   * @param before JSON without secrets, as {@link AuditedState} writes it; null if there was
   *     nothing
   * @param after likewise; null if nothing is left
   */
  @TransactionAttribute(TransactionAttributeType.REQUIRED)
  public void changed(
      String action, String subject, @Nullable String before, @Nullable String after) {
    changes.fire(new AdminChange(Actor.current(), action, subject, before, after));
  }

  /**
   * Records a refused attempt, without waiting for a disk or the database.
   *
   * @param kind {@code login}, {@code role}, {@code viewing}, {@code web} or {@code peer}
   * @param user the name that was given, if any
   * @param target what was asked for, without any secret
   */
  @TransactionAttribute(TransactionAttributeType.SUPPORTS)
  public void refused(
      String kind, @Nullable String user, String address, String target, String cause) {
    refusals.note(new RefusedAttempt(kind, user, address, target, cause), Instant.now());
  }
}
