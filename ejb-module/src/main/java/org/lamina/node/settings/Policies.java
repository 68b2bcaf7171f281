package org.lamina.node.settings;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.event.Event;
import jakarta.inject.Inject;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.node.table.PolicyTable;

/** The policy in force. Reading it takes no lock, transaction or query. */
@Singleton
@Startup
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class Policies {
  @EJB private PolicyTable table;
  @Inject private Event<Policy> changed;

  private volatile Policy current = Policy.DEFAULT;

  @PostConstruct
  void load() {
    current = PolicyFields.parse(table.load());
  }

  public Policy current() {
    return current;
  }

  /**
   * Changes some fields, all or none, records them, and then fires the new policy as an event.
   *
   * @param changes by field name: a String, Boolean or Number, or null for the field's default
   * @throws InvalidSetting if a field is unknown, mistyped or out of range
   */
  public synchronized Policy change(Map<String, @Nullable Object> changes) {
    Policy next = PolicyFields.patch(current, changes);
    Map<String, Object> values = PolicyFields.of(next);
    Map<String, @Nullable String> rows = new HashMap<>();
    changes.forEach(
        (name, value) -> rows.put(name, value == null ? null : String.valueOf(values.get(name))));
    table.write(rows);
    current = next;
    changed.fire(next);
    return next;
  }
}
