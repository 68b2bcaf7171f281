package org.lamina.node.webcache;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.event.Observes;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.lamina.node.audit.AuditTrail;
import org.lamina.node.audit.AuditedState;
import org.lamina.node.group.Asked;
import org.lamina.node.group.Group;
import org.lamina.node.group.Question;
import org.lamina.node.planner.snapshot.Page;
import org.lamina.node.webcache.store.StoredAmount;
import org.lamina.node.webcache.store.WebObject;

/**
 * Drops web objects on every member, and counts them. A member that is down drops its copies when
 * it starts.
 */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class WebPurges {
  private static final Question<Subtree, Integer> SUBTREE =
      new Question<>("purge web objects", Subtree.class, Integer.class);
  private static final Question<String, Integer> ONE =
      new Question<>("purge web object", String.class, Integer.class);

  @EJB private WebBean objects;
  @EJB private WebObjectTable table;
  @EJB private Group group;
  @EJB private AuditTrail audit;

  public int purge(Subtree subtree) {
    record(
        Objects.requireNonNullElse(subtree.origin(), "*") + "/" + subtree.prefix() + "*",
        objects.list(subtree, 0, 0).total());
    return everywhere(subtree, SUBTREE, subtree);
  }

  public int purge(String id) {
    Page<StoredAmount> here = objects.list(withId(id), 0, 1);
    if (here.total() > 0) {
      var name = here.items().get(0).object().name();
      record(name.origin() + "/" + name.maskedPath(), 1);
    } else if (!group.self().isEmpty()) {
      record(id, 0); // another member may have it
    }
    return everywhere(withId(id), ONE, id);
  }

  public void asked(@Observes Asked question) {
    question.answer(SUBTREE, objects::purge);
    question.answer(ONE, id -> objects.purge(withId(id)));
  }

  /** Files have no transaction, so the record is committed first: no purge goes without one. */
  private void record(String subject, int objectsHere) {
    audit.changed(
        "web.purge",
        subject,
        new AuditedState().with("objects", objectsHere).json(),
        new AuditedState().with("objects", 0).json());
  }

  private <Q> int everywhere(Predicate<WebObject> which, Question<Q, Integer> purge, Q argument) {
    int here = objects.purge(which);
    if (group.self().isEmpty()) {
      return here;
    }
    Map<String, Integer> answers = group.askOthers(purge, argument);
    int atAbsent = table.forgetElsewhere(which, answers.keySet());
    group.requireConfirmed(answers.keySet());
    return here + answers.values().stream().mapToInt(Integer::intValue).sum() + atAbsent;
  }

  private static Predicate<WebObject> withId(String id) {
    return object -> object.id().toString().equalsIgnoreCase(id);
  }
}
