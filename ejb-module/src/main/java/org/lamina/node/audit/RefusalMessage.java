package org.lamina.node.audit;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.lamina.node.settings.JsonText;

/**
 * One element of the JSON array in which refused attempts wait in their queue. A later release may
 * find it there, so a component keeps its name.
 *
 * @param user empty if none was given
 */
public record RefusalMessage(
    UUID id,
    Instant first,
    Instant last,
    long attempts,
    String kind,
    String user,
    String address,
    String target,
    String cause) {
  static String format(List<RefusalCount> rows) {
    return JsonText.of(rows.stream().map(RefusalMessage::of).toList());
  }

  static List<RefusalCount> parse(String text) {
    return Stream.of(JsonText.parse(text, RefusalMessage[].class))
        .map(RefusalMessage::toCount)
        .toList();
  }

  private static RefusalMessage of(RefusalCount row) {
    RefusedAttempt attempt = row.attempt();
    return new RefusalMessage(
        row.id(),
        row.first(),
        row.last(),
        row.attempts(),
        attempt.kind(),
        Objects.requireNonNullElse(attempt.user(), ""),
        attempt.address(),
        attempt.target(),
        attempt.cause());
  }

  private RefusalCount toCount() {
    return new RefusalCount(
        id,
        new RefusedAttempt(kind, user.isEmpty() ? null : user, address, target, cause),
        first,
        last,
        attempts);
  }
}
