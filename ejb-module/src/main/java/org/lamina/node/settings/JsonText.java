package org.lamina.node.settings;

import jakarta.json.bind.Jsonb;
import jakarta.json.bind.JsonbBuilder;

/**
 * Writes and reads messages with JSON-B. A record needs to be public and to have one constructor. A
 * field that a message lacks is read as null, zero or false.
 */
public final class JsonText {
  private static final Jsonb JSONB = JsonbBuilder.create();

  private JsonText() {}

  public static String of(Object message) {
    return JSONB.toJson(message);
  }

  public static <T> T parse(String text, Class<T> type) {
    return JSONB.fromJson(text, type);
  }
}
