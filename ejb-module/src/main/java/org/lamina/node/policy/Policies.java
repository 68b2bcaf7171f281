package org.lamina.node.policy;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.json.JsonValue;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lamina.node.group.Announced;
import org.lamina.node.group.Group;
import org.lamina.node.settings.JsonRecords;

/** The policy in force. Reading it takes no lock, transaction or query. */
@Singleton
@Startup
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class Policies {
  @EJB private PolicyTable table;
  @EJB private PolicyHistory history;
  @EJB private Group group;
  @Inject private Event<Policy> changed;

  private volatile Policy current = Policy.DEFAULT;

  @PostConstruct
  void load() {
    current = table.load();
  }

  public Policy current() {
    return current;
  }

  /** Reads like {@link #current}, without a call through the container. */
  public Supplier<Policy> reader() {
    return () -> current;
  }

  /**
   * Changes some fields, all or none, records them, and then fires the new policy as an event.
   *
   * @param changes by field name: a value, or null for the field's default
   * @throws InvalidSetting if a field is unknown, mistyped or out of range
   */
  public Policy change(Map<String, ? extends @Nullable Object> changes) {
    return change(changes, null);
  }

  /**
   * The changes that bring the policy back to what it was before an entry of its history, and so
   * undo all later entries too. Empty if there is no such entry.
   */
  public Optional<Map<String, JsonValue>> undoing(long number) {
    Map<String, String> before = history.valuesBefore(number);
    Map<String, JsonValue> changes =
        new LinkedHashMap<>(JsonRecords.fromText(Policy.class, before));
    // A field that had its default follows the default again.
    Policy.DEFAULT
        .values()
        .forEach(
            (name, value) -> {
              if (value.toString().equals(before.get(name))) {
                changes.put(name, JsonValue.NULL);
              }
            });
    return before.isEmpty() ? Optional.empty() : Optional.of(changes);
  }

  /** Makes the changes that {@link #undoing} gave for an entry, as a new entry. */
  public Policy rollBack(long number, Map<String, ? extends @Nullable Object> changes) {
    return change(changes, number);
  }

  private Policy change(Map<String, ? extends @Nullable Object> changes, @Nullable Long rollsBack) {
    Policy next = commit(changes, rollsBack);
    group.announce(Announced.POLICY);
    return next;
  }

  public void announced(@Observes Announced announcement) {
    if (announcement.topic().equals(Announced.POLICY)) {
      follow();
    }
  }

  private synchronized void follow() {
    Policy stored = table.load();
    if (!stored.equals(current)) {
      use(stored);
    }
  }

  private synchronized Policy commit(
      Map<String, ? extends @Nullable Object> changes, @Nullable Long rollsBack) {
    // A bad change is refused even while the database is down.
    current.with(changes);
    use(table.change(changes, rollsBack));
    return current;
  }

  private void use(Policy next) {
    current = next;
    changed.fire(next);
  }
}
