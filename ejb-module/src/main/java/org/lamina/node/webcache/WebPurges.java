package org.lamina.node.webcache;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.event.Observes;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.lamina.node.audit.AuditTrail;
import org.lamina.node.audit.AuditedState;
import org.lamina.node.group.Asked;
import org.lamina.node.group.Group;
import org.lamina.node.planner.snapshot.Page;
import org.lamina.node.webcache.store.StoredAmount;
import org.lamina.node.webcache.store.WebObject;

/** Drops web objects on every member, and counts them. One that is down drops its as it starts. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class WebPurges {
  private static final String SUBTREE = "purge web objects";
  private static final String ONE = "purge web object";

  @EJB private WebBean objects;
  @EJB private WebObjectTable table;
  @EJB private Group group;
  @EJB private AuditTrail audit;

  public int purge(Subtree subtree) {
    record(
        Objects.requireNonNullElse(subtree.origin(), "*") + "/" + subtree.prefix() + "*",
        objects.list(subtree, 0, 0).total());
    return everywhere(SUBTREE, subtree.words());
  }

  public int purge(String id) {
    Page<StoredAmount> here = objects.list(meant(ONE, List.of(id)), 0, 1);
    if (here.total() > 0) {
      var name = here.items().get(0).object().name();
      record(name.origin() + "/" + name.maskedPath(), 1);
    } else if (!group.self().isEmpty()) {
      record(id, 0); // another member may have it
    }
    return everywhere(ONE, List.of(id));
  }

  public void asked(@Observes Asked question) {
    if (question.subject().equals(SUBTREE) || question.subject().equals(ONE)) {
      int count = objects.purge(meant(question.subject(), question.arguments()));
      question.answer().accept(List.of(Integer.toString(count)));
    }
  }

  /** Files have no transaction, so the record is committed first: no purge goes without one. */
  private void record(String subject, int objectsHere) {
    audit.changed(
        "web.purge",
        subject,
        new AuditedState().with("objects", objectsHere).json(),
        new AuditedState().with("objects", 0).json());
  }

  private int everywhere(String subject, List<String> words) {
    int here = objects.purge(meant(subject, words));
    if (group.self().isEmpty()) {
      return here;
    }
    Map<String, List<String>> answers = group.askOthers(subject, words);
    return here
        + answers.values().stream().mapToInt(count -> Integer.parseInt(count.get(0))).sum()
        + table.forgetElsewhere(meant(subject, words), answers.keySet());
  }

  private static Predicate<WebObject> meant(String subject, List<String> words) {
    return subject.equals(ONE)
        ? object -> object.id().toString().equalsIgnoreCase(words.get(0))
        : Subtree.parse(words);
  }
}
