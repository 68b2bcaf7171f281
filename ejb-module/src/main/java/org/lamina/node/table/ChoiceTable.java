package org.lamina.node.table;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.lamina.node.view.Choice;

/** The table of choices. */
@Stateless
@TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
public class ChoiceTable {
  @PersistenceContext private EntityManager entities;

  /** Each in place of any earlier one of its viewing and number. */
  public void put(List<Choice> choices) {
    choices.forEach(choice -> entities.merge(new ChoiceRow(choice)));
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
