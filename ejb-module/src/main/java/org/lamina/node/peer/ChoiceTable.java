package org.lamina.node.peer;

import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toSet;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.lamina.node.planner.snapshot.Choice;

/** The table that says from which source each viewing's blocks came, and why. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class ChoiceTable {
  @PersistenceContext private EntityManager entities;

  /** Writes each choice in place of any earlier one with the same viewing and number. */
  public void put(List<Choice> choices) {
    // One query for all; a merge would make one for each row that it does not know.
    Set<ChoiceRow.Key> known =
        entities
            .createQuery(
                "select c from ChoiceRow c where c.key.viewing in :viewings and c.key.number in :numbers",
                ChoiceRow.class)
            .setParameter("numbers", choices.stream().map(Choice::number).collect(toSet()))
            .setParameter("viewings", choices.stream().map(Choice::viewing).collect(toSet()))
            .getResultList()
            .stream()
            .map(row -> row.key)
            .collect(toCollection(HashSet::new));
    for (Choice choice : choices) {
      var row = new ChoiceRow(choice);
      if (known.add(row.key)) {
        entities.persist(row);
      } else {
        entities.merge(row);
      }
    }
  }

  public List<Choice> of(UUID viewing) {
    return entities
        .createQuery(
            "select c from ChoiceRow c where c.key.viewing = :viewing order by c.key.number",
            ChoiceRow.class)
        .setParameter("viewing", viewing)
        .getResultList()
        .stream()
        .map(ChoiceRow::toChoice)
        .toList();
  }

  public void removeBefore(Instant time) {
    entities
        .createQuery("delete from ChoiceRow c where c.chosenAt < :time")
        .setParameter("time", time)
        .executeUpdate();
  }
}
