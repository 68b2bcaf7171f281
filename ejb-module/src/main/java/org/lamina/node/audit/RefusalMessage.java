package org.lamina.node.audit;

import jakarta.json.JsonArrayBuilder;
import jakarta.json.JsonObject;
import jakarta.json.JsonReader;
import jakarta.json.spi.JsonProvider;
import java.io.StringReader;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.UUID;

/** Refused attempts as they wait in their queue, where a later version may find them. */
final class RefusalMessage {
  private static final JsonProvider JSON = JsonProvider.provider();

  private RefusalMessage() {}

  static String format(List<RefusalCount> rows) {
    JsonArrayBuilder all = JSON.createArrayBuilder();
    for (RefusalCount row : rows) {
      RefusedAttempt attempt = row.attempt();
      all.add(
          JSON.createObjectBuilder()
              .add("id", row.id().toString())
              .add("first", row.first().toString())
              .add("last", row.last().toString())
              .add("attempts", row.attempts())
              .add("kind", attempt.kind())
              .add("user", Objects.requireNonNullElse(attempt.user(), ""))
              .add("address", attempt.address())
              .add("target", attempt.target())
              .add("cause", attempt.cause()));
    }
    return all.build().toString();
  }

  static List<RefusalCount> parse(String text) {
    try (JsonReader reader = JSON.createReader(new StringReader(text))) {
      return reader.readArray().getValuesAs(RefusalMessage::row);
    }
  }

  private static RefusalCount row(JsonObject json) {
    String user = json.getString("user");
    return new RefusalCount(
        UUID.fromString(json.getString("id")),
        new RefusedAttempt(
            json.getString("kind"),
            user.isEmpty() ? null : user,
            json.getString("address"),
            json.getString("target"),
            json.getString("cause")),
        Instant.parse(json.getString("first")),
        Instant.parse(json.getString("last")),
        json.getJsonNumber("attempts").longValue());
  }
}
