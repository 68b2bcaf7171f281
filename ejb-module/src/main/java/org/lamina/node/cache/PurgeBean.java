package org.lamina.node.cache;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.event.Observes;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.lamina.node.group.Asked;
import org.lamina.node.group.Group;
import org.lamina.node.table.CacheTable;

/** Drops what is cached of a title, on every member. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class PurgeBean {
  private static final String PURGE = "purge title";

  @EJB private CacheBean cache;
  @EJB private CacheTable table;
  @EJB private Group group;

  /** Tells whether any member has such a title. One that is down drops its files as it starts. */
  public boolean purge(UUID id) {
    boolean here = cache.purge(id);
    if (group.self().isEmpty()) {
      return here;
    }
    Map<String, List<String>> answers = group.askOthers(PURGE, List.of(id.toString()));
    boolean atAbsent = table.forgetElsewhere(id, answers.keySet());
    return here || atAbsent || answers.containsValue(List.of("true"));
  }

  public void asked(@Observes Asked question) {
    if (question.subject().equals(PURGE)) {
      boolean known = cache.purge(UUID.fromString(question.arguments().get(0)));
      question.answer().accept(List.of(Boolean.toString(known)));
    }
  }
}
