package org.lamina.web.console;

import jakarta.json.JsonArray;
import jakarta.json.JsonObject;
import jakarta.json.JsonReader;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import jakarta.json.spi.JsonProvider;
import java.io.StringReader;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A field that an administrative change has changed. */
public record AuditedChange(String field, String before, String after) {
  private static final JsonProvider JSON = JsonProvider.provider();

  /** The fields in which two JSON objects differ, sorted by name. */
  static List<AuditedChange> between(@Nullable String before, @Nullable String after) {
    Map<String, JsonValue> old = fields(before);
    Map<String, JsonValue> now = fields(after);
    return Stream.concat(old.keySet().stream(), now.keySet().stream())
        .distinct()
        .sorted()
        .filter(field -> !words(old.get(field)).equals(words(now.get(field))))
        .map(field -> new AuditedChange(field, words(old.get(field)), words(now.get(field))))
        .toList();
  }

  private static Map<String, JsonValue> fields(@Nullable String json) {
    if (json == null) {
      return Map.of();
    }
    try (JsonReader reader = JSON.createReader(new StringReader(json))) {
      JsonValue value = reader.readValue();
      return value instanceof JsonObject object ? object : Map.of("value", value);
    }
  }

  private static String words(@Nullable JsonValue value) {
    if (value == null || value.equals(JsonValue.NULL)) {
      return "(none)";
    }
    if (value instanceof JsonString text) {
      return text.getString().isEmpty() ? "(empty)" : text.getString();
    }
    if (value instanceof JsonArray items && items.stream().allMatch(JsonString.class::isInstance)) {
      return items.isEmpty()
          ? "(none)"
          : String.join(", ", items.getValuesAs(JsonString::getString));
    }
    return value.toString();
  }
}
