package org.lamina.node.audit;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.event.Observes;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lamina.media.title.QuerySecrets;
import org.lamina.node.database.NativeSql;
import org.lamina.node.database.SqlText;
import org.lamina.node.group.ThisMember;

/** The tables of administrative changes and of refused attempts. */
@Stateless
public class AuditTable {
  /** An escaped NUL, which jsonb refuses, or an escaped backslash, which may precede "u0000". */
  private static final Pattern ESCAPE = Pattern.compile("\\\\(\\\\|u0000)");

  @PersistenceContext private EntityManager entities;

  @TransactionAttribute(TransactionAttributeType.MANDATORY)
  public void add(@Observes AdminChange change) {
    NativeSql.update(
        entities,
        """
            insert into admin_change (member, user_name, address, action, subject, before, after)
            values (?1, ?2, ?3, ?4, ?5, cast(nullif(?6, '') as jsonb), cast(nullif(?7, '') as jsonb))
            """,
        ThisMember.NAME,
        text(change.actor().user()),
        text(change.actor().address()),
        change.action(),
        text(change.subject()),
        json(change.before()),
        json(change.after()));
  }

  /** Adds rows or raises their counts. Any order, and any repetition, gives the same rows. */
  @TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
  public void count(List<RefusalCount> rows) {
    // One order for all, or two consumers could each wait for the other's row.
    rows.stream().sorted((a, b) -> a.id().compareTo(b.id())).forEach(this::upsert);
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
