package org.lamina.node.viewing;

import jakarta.json.Json;
import jakarta.json.JsonBuilderFactory;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonReader;
import jakarta.json.JsonReaderFactory;
import java.io.StringReader;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import org.lamina.adapter.api.WaitStats;

/** A viewing as JSON. Messages wait across upgrades, so a new field has to be optional. */
final class ViewingMessage {
  // Json's own methods search the class path for a provider at every call.
  private static final JsonBuilderFactory BUILDERS = Json.createBuilderFactory(Map.of());
  private static final JsonReaderFactory READERS = Json.createReaderFactory(Map.of());

  private ViewingMessage() {}

  static String format(ViewingRecord viewing) {
    JsonObjectBuilder json =
        BUILDERS
            .createObjectBuilder()
            .add("id", viewing.id().toString())
            .add("run", viewing.run().toString())
            .add("origin", viewing.origin())
            .add("path", viewing.path())
            .add("address", viewing.address())
            .add("port", viewing.port())
            .add("player", viewing.player())
            .add("transport", viewing.transport())
            .add("startedAt", viewing.startedAt().toString())
            .add("positionMicros", viewing.positionMicros())
            .add("bytes", viewing.bytes())
            .add("cachedBytes", viewing.cachedBytes());
    if (viewing.endedAt() != null && viewing.cause() != null) {
      json.add("endedAt", viewing.endedAt().toString())
          .add("cause", viewing.cause())
          .add("failed", viewing.failed());
    }
    if (viewing.history() != null) {
      json.add("history", HistoryJson.format(viewing.history(), BUILDERS));
    }
    if (viewing.pictures() != null) {
      json.add("pictures", viewing.pictures().sent())
          .add("droppedPictures", viewing.pictures().dropped());
    }
    if (viewing.account() != null) {
      json.add("account", viewing.account());
    }
    if (viewing.peer() != null) {
      json.add("peer", viewing.peer());
    }
    WaitStats experience = viewing.experience();
    if (experience != null) {
      json.add("freezes", experience.freezes())
          .add("frozenMicros", experience.frozenMicros())
          .add("playedMicros", experience.playedMicros())
          .add("lostPictures", experience.lostPictures());
      if (experience.startupMicros() != null) {
        json.add("startupMicros", experience.startupMicros().longValue());
      }
    }
    return json.build().toString();
  }

  static ViewingRecord parse(String text) {
    try (JsonReader reader = READERS.createReader(new StringReader(text))) {
      JsonObject json = reader.readObject();
      boolean ended = json.containsKey("endedAt");
      return new ViewingRecord(
          UUID.fromString(json.getString("id")),
          UUID.fromString(json.getString("run")),
          json.getString("origin"),
          json.getString("path"),
          json.getString("address"),
          json.getInt("port"),
          json.getString("player"),
          json.getString("transport"),
          Instant.parse(json.getString("startedAt")),
          ended ? Instant.parse(json.getString("endedAt")) : null,
          ended ? json.getString("cause") : null,
          json.getBoolean("failed", false),
          json.getJsonNumber("positionMicros").longValue(),
          json.getJsonNumber("bytes").longValue(),
          json.getJsonNumber("cachedBytes").longValue(),
          json.containsKey("history") ? HistoryJson.parse(json.getJsonObject("history")) : null,
          json.containsKey("pictures")
              ? new ViewingRecord.Pictures(
                  json.getJsonNumber("pictures").longValue(),
                  json.getJsonNumber("droppedPictures").longValue())
              : null,
          json.containsKey("account") ? json.getString("account") : null,
          json.containsKey("peer") ? json.getString("peer") : null,
          json.containsKey("freezes") ? experience(json) : null);
    }
  }

  private static WaitStats experience(JsonObject json) {
    return new WaitStats(
        json.containsKey("startupMicros") ? json.getJsonNumber("startupMicros").longValue() : null,
        json.getJsonNumber("freezes").longValue(),
        json.getJsonNumber("frozenMicros").longValue(),
        json.getJsonNumber("playedMicros").longValue(),
        json.containsKey("lostPictures") ? json.getJsonNumber("lostPictures").longValue() : 0);
  }
}
