package org.lamina.node.pin;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.event.Observes;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.lamina.node.audit.AuditTrail;
import org.lamina.node.audit.AuditedState;
import org.lamina.node.cache.CacheBean;
import org.lamina.node.cache.SetAsideTable;
import org.lamina.node.database.Database;
import org.lamina.node.group.Asked;
import org.lamina.node.group.Group;
import org.lamina.node.group.Question;
import org.lamina.node.planner.catalog.SetAsides;
import org.lamina.node.planner.snapshot.SetAside;

/** Lists and deletes the editions that are set aside, on every member. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class SetAsideBean {
  private static final Question<UUID, Boolean> DELETE =
      new Question<>("delete edition", UUID.class, Boolean.class);

  @EJB private CacheBean cache;
  @EJB private SetAsideTable table;
  @EJB private Database database;
  @EJB private Group group;
  @EJB private AuditTrail audit;

  /** Newest first. While PostgreSQL is down, a member still shows its own. */
  public List<SetAside> list() {
    String self = group.self();
    Stream<SetAside> others =
        self.isEmpty() || !database.isReachable()
            ? Stream.empty()
            : table.load().stream().filter(edition -> !edition.member().equals(self));
    return Stream.concat(
            own(SetAsides::all).stream().map(edition -> edition.foundAt(self, edition.bytes())),
            others)
        .sorted(Comparator.comparing(SetAside::since).reversed())
        .toList();
  }

  /** Tells whether there was such an edition. Files have no transaction, so it is audited first. */
  public boolean delete(UUID id) {
    Optional<SetAside> found =
        list().stream().filter(edition -> edition.edition().equals(id)).findFirst();
    found.ifPresent(
        edition -> {
          audit.changed(
              "title.delete-set-aside",
              edition.name().toString(),
              new AuditedState()
                  .with("edition", id)
                  .with("bytes", edition.bytes())
                  .with("cause", edition.cause())
                  .json(),
              null);
          if (!own(setAsides -> setAsides.delete(id))) {
            group.requireConfirmed(group.askOthers(DELETE, id).keySet());
            table.remove(id);
          }
        });
    return found.isPresent();
  }

  public void asked(@Observes Asked question) {
    question.answer(DELETE, id -> own(setAsides -> setAsides.delete(id)));
  }

  private <T> T own(Function<SetAsides, T> question) {
    return cache.planner().ask(planner -> question.apply(planner.titles().setAsides()));
  }
}
