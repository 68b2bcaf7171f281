package org.lamina.node.diagnosis;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.lamina.node.group.Asked;
import org.lamina.node.group.Group;
import org.lamina.node.group.Question;

/** Reads the reasons of all members, since the one that fetches a title is the one that knows. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class ReasonsBean {
  /** Asks for the reasons of some titles by their ids, or with no id for those of all. */
  private static final Question<UUID[], TitleReasons[]> REASONS =
      new Question<>("reasons", UUID[].class, TitleReasons[].class);

  /** A page is shown without what a member that hangs would have added. */
  private static final Duration TIMEOUT = Duration.ofSeconds(1);

  @Inject private ReasonJournal journal;
  @EJB private Group group;

  public Optional<TitleReasons> of(UUID id) {
    return Optional.ofNullable(ofEach(List.of(id)).get(id));
  }

  /** Titles that have no reason are left out. */
  public Map<UUID, TitleReasons> ofEach(List<UUID> ids) {
    return ids.isEmpty() ? Map.of() : gather(ids);
  }

  /**
   * The titles that have reasons: first those with one that still holds, and within each part the
   * latest first.
   *
   * @param origin empty for all
   */
  public List<TitleReasons> list(String origin) {
    return gather(List.of()).values().stream()
        .filter(title -> origin.isEmpty() || title.origin().equals(origin))
        .sorted(
            Comparator.comparing(TitleReasons::foremost, RecentReasons.FOREMOST)
                .thenComparing(TitleReasons::id))
        .toList();
  }

  public void asked(@Observes Asked question) {
    question.answer(REASONS, ids -> own(List.of(ids)).toArray(TitleReasons[]::new));
  }

  private Map<UUID, TitleReasons> gather(List<UUID> ids) {
    Map<UUID, TitleReasons> all = new HashMap<>();
    own(ids).forEach(title -> all.put(title.id(), title));
    group.membership().members().keySet().stream()
        .filter(member -> !member.equals(group.self()))
        .flatMap(member -> group.ask(member, REASONS, ids.toArray(UUID[]::new), TIMEOUT).stream())
        .flatMap(Stream::of)
        .forEach(title -> all.merge(title.id(), title, ReasonsBean::join));
    return all;
  }

  private List<TitleReasons> own(List<UUID> ids) {
    RecentReasons recent = journal.recent();
    return ids.isEmpty()
        ? recent.all()
        : ids.stream().flatMap(id -> recent.of(id).stream()).toList();
  }

  private static TitleReasons join(TitleReasons one, TitleReasons other) {
    return new TitleReasons(
        one.id(),
        one.origin(),
        one.path(),
        Stream.concat(one.reasons().stream(), other.reasons().stream())
            .sorted(RecentReasons.FOREMOST)
            .toList());
  }
}
