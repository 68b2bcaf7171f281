package org.lamina.node.audit;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lamina.media.title.QuerySecrets;
import org.lamina.node.database.NativeSql;
import org.lamina.node.database.SqlText;
import org.lamina.node.group.ThisMember;

/** Records administrative changes and refused attempts in their tables. */
@Stateless
public class AuditTrail {
  /** An escaped NUL, which jsonb refuses, or an escaped backslash, which may precede "u0000". */
  private static final Pattern ESCAPE = Pattern.compile("\\\\(\\\\|u0000)");

  @PersistenceContext private EntityManager entities;
  @Inject private RefusalCounter refusals;

  /**
   * Records a change by the current {@link Actor} in the caller's transaction, so that both are
   * committed or neither.
   *
   * @param action such as {@code origin.put}
   * @param before JSON without secrets, as {@link AuditedState} writes it; null if there was
   *     nothing
   * @param after likewise; null if nothing is left
   */
  @TransactionAttribute(TransactionAttributeType.REQUIRED)
  public void changed(
      String action, String subject, @Nullable String before, @Nullable String after) {
    Actor actor = Actor.current();
    NativeSql.update(
        entities,
        """
            insert into admin_change (member, user_name, address, action, subject, before, after)
            values (?1, ?2, ?3, ?4, ?5, cast(nullif(?6, '') as jsonb), cast(nullif(?7, '') as jsonb))
            """,
        ThisMember.NAME,
        text(actor.user()),
        text(actor.address()),
        action,
        text(subject),
        json(before),
        json(after));
  }

  /**
   * Records a refused attempt, without waiting for a disk or the database.
   *
   * @param kind {@code login}, {@code role}, {@code viewing}, {@code web} or {@code peer}
   * @param user the name that was given, if any
   * @param target what was asked for, without any secret
   */
  @TransactionAttribute(TransactionAttributeType.SUPPORTS)
  public void refused(
      String kind, @Nullable String user, String address, String target, String cause) {
    refusals.note(new RefusedAttempt(kind, user, address, target, cause), Instant.now());
  }

  /**
   * Adds rows of refused attempts, or raises their counts. Any order, and any repetition, gives the
   * same rows.
   */
  @TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
  public void count(List<RefusalCount> rows) {
    // One order for all, or two consumers could each wait for the other's row.
    rows.stream().sorted(Comparator.comparing(RefusalCount::id)).forEach(this::upsert);
  }

  /** What an action has been done to in the last days. */
  @TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
  public List<String> subjectsOf(String action, int days) {
    return NativeSql.rows(
            entities,
            "select subject, id from admin_change where action = ?1 and changed_at > now() - ?2 * interval '1 day'",
            action,
            days)
        .stream()
        .map(row -> (String) row[0])
        .toList();
  }

  private void upsert(RefusalCount row) {
    RefusedAttempt attempt = row.attempt();
    NativeSql.update(
        entities,
        """
            insert into refusal as old
              (id, member, first_at, last_at, attempts, kind, user_name, address, target, cause)
            values (?1, ?2, ?3, ?4, ?5, ?6, nullif(?7, ''), ?8, ?9, ?10)
            on conflict (id) do update
              set attempts = excluded.attempts, last_at = greatest(old.last_at, excluded.last_at)
              where old.attempts < excluded.attempts
            """,
        row.id(),
        ThisMember.NAME,
        row.first(),
        row.last(),
        row.attempts(),
        text(attempt.kind()),
        text(attempt.user()),
        text(attempt.address()),
        text(attempt.target()),
        text(attempt.cause()));
  }

  private static String text(@Nullable String text) {
    return text == null ? "" : SqlText.clean(QuerySecrets.mask(text), Integer.MAX_VALUE);
  }

  private static String json(@Nullable String json) {
    return ESCAPE
        .matcher(text(json))
        .replaceAll(escape -> escape.group().endsWith("0") ? "\uFFFD" : "$0");
  }
}
