package org.lamina.node.policy;

import static java.util.Objects.requireNonNull;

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
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lamina.node.group.Announced;
import org.lamina.node.group.Group;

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
    current = PolicyFields.parse(table.load());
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
   * @param changes by field name: a String, Boolean or Number, or null for the field's default
   * @throws InvalidSetting if a field is unknown, mistyped or out of range
   */
  public Policy change(Map<String, @Nullable Object> changes) {
    return change(changes, null);
  }

  /**
   * The changes that bring the policy back to what it was before an entry of its history, and so
   * undo all later entries too. Empty if there is no such entry.
   */
  public Optional<Map<String, @Nullable Object>> undoing(long number) {
    Map<String, String> before = history.valuesBefore(number);
    return before.isEmpty() ? Optional.empty() : Optional.of(PolicyFields.restoring(before));
  }

  /** Makes the changes that {@link #undoing} gave for an entry, as a new entry. */
  public Policy rollBack(long number, Map<String, @Nullable Object> changes) {
    return change(changes, number);
  }

  private Policy change(Map<String, @Nullable Object> changes, @Nullable Long rollsBack) {
    Policy next = commit(changes, rollsBack);
    group.announce(Announced.POLICY);
    return next;
  }

  public void announced(@Observes Announced news) {
    if (news.topic().equals(Announced.POLICY)) {
      follow();
    }
  }

  private synchronized void follow() {
    Policy stored = PolicyFields.parse(table.load());
    if (!stored.equals(current)) {
      use(stored);
    }
  }

  /** Fields constrain each other, so they are checked against the table's, which may be newer. */
  private synchronized Policy commit(
      Map<String, @Nullable Object> changes, @Nullable Long rollsBack) {
    var next = new AtomicReference<>(PolicyFields.patch(current, changes));
    table.change(
        stored -> {
          Policy before = PolicyFields.parse(stored);
          next.set(PolicyFields.patch(before, changes));
          history.add(PolicyFields.differences(before, requireNonNull(next.get())), rollsBack);
          Map<String, Object> values = PolicyFields.of(requireNonNull(next.get()));
          Map<String, @Nullable String> rows = new HashMap<>();
          changes.forEach(
              (name, value) ->
                  rows.put(name, value == null ? null : String.valueOf(values.get(name))));
          return rows;
        });
    use(requireNonNull(next.get()));
    return current;
  }

  private void use(Policy next) {
    current = next;
    changed.fire(next);
  }
}
