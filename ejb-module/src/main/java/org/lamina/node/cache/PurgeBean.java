package org.lamina.node.cache;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.event.Observes;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.lamina.media.title.TitleName;
import org.lamina.node.audit.AuditTrail;
import org.lamina.node.audit.AuditedState;
import org.lamina.node.group.Asked;
import org.lamina.node.group.Group;
import org.lamina.node.group.Question;
import org.lamina.node.group.ThisMember;
import org.lamina.node.planner.snapshot.TitleSummary;

/** Drops what is cached of a title, on every member. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class PurgeBean {
  private static final Question<UUID, Boolean> PURGE =
      new Question<>("purge title", UUID.class, Boolean.class);

  @EJB private CacheBean cache;
  @EJB private CacheContents contents;
  @EJB private CacheTable table;
  @EJB private Group group;
  @EJB private AuditTrail audit;

  /**
   * Tells whether any member has such a title. A member that is down drops the files when it
   * starts.
   */
  public boolean purge(UUID id) {
    record(id);
    boolean here = purgeHere(id);
    if (!ThisMember.isInGroup()) {
      return here;
    }
    Map<String, Boolean> answers = group.askOthers(PURGE, id);
    boolean atAbsent = table.forgetElsewhere(id, answers.keySet());
    group.requireConfirmed(answers.keySet());
    return here || atAbsent || answers.containsValue(true);
  }

  public void asked(@Observes Asked question) {
    question.answer(PURGE, this::purgeHere);
  }

  /** Files have no transaction, so the record is committed first: no purge goes without one. */
  private void record(UUID id) {
    Optional<TitleSummary> here = contents.title(id);
    Optional<TitleName> name =
        here.map(TitleSummary::name)
            .or(() -> ThisMember.isInGroup() ? table.name(id) : Optional.empty());
    if (name.isPresent()) {
      audit.changed(
          "title.purge",
          name.get().toString(),
          new AuditedState()
              .with("cachedBytes", here.map(TitleSummary::cachedBytes).orElse(0L))
              .json(),
          new AuditedState().with("cachedBytes", 0).json());
    }
  }

  private boolean purgeHere(UUID id) {
    LockedPlanner locked = cache.planner();
    locked.tell(
        planner ->
            Optional.ofNullable(planner.index().withId(id)).ifPresent(planner.titles()::purge));
    return locked.ask(planner -> planner.index().withId(id) != null);
  }
}
