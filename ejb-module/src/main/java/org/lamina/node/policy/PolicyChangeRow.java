package org.lamina.node.policy;

import jakarta.persistence.CollectionTable;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.node.database.SqlText;

/** A row of {@code policy_change}, with those of {@code policy_change_field}. */
@Entity
@Table(name = "policy_change")
class PolicyChangeRow {
  @Embeddable
  record Field(String name, String oldValue, String newValue) {}

  @Id long number;

  Instant changedAt;

  String changedBy;

  @Nullable Long rollsBack;

  @ElementCollection
  @CollectionTable(name = "policy_change_field", joinColumns = @JoinColumn(name = "number"))
  List<Field> fields = new ArrayList<>();

  PolicyChangeRow() {}

  PolicyChangeRow(PolicyChange change) {
    number = change.number();
    changedAt = change.at();
    changedBy = SqlText.clean(change.user(), 1024);
    rollsBack = change.rollsBack();
    change.fields().forEach(one -> fields.add(new Field(one.name(), one.before(), one.after())));
  }

  PolicyChange toChange() {
    return new PolicyChange(
        number,
        changedAt,
        changedBy,
        rollsBack,
        fields.stream()
            .sorted(Comparator.comparing(Field::name))
            .map(field -> new PolicyChange.Field(field.name(), field.oldValue(), field.newValue()))
            .toList());
  }
}
