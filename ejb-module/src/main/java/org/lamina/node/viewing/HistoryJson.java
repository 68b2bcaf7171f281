package org.lamina.node.viewing;

import jakarta.json.JsonArray;
import jakarta.json.JsonArrayBuilder;
import jakarta.json.JsonBuilderFactory;
import jakarta.json.JsonNumber;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import java.time.Instant;
import java.util.UUID;
import org.lamina.media.time.MediaTime;

/** A viewing's history inside its message. A stretch is [epoch ms, from µs, to µs, layers]. */
final class HistoryJson {
  private HistoryJson() {}

  static JsonObjectBuilder format(History history, JsonBuilderFactory builders) {
    JsonArrayBuilder stretches = builders.createArrayBuilder();
    for (History.Played played : history.stretches()) {
      stretches.add(
          builders
              .createArrayBuilder()
              .add(played.started().toEpochMilli())
              .add(played.from().micros())
              .add(played.to().micros())
              .add(played.layers()));
    }
    History.Subject subject = history.subject();
    return builders
        .createObjectBuilder()
        .add("title", subject.title().toString())
        .add("durationMicros", subject.duration().micros())
        .add("blockSeconds", subject.blockSeconds())
        .add("leadInSeconds", subject.leadInSeconds())
        .add("layerBytesPerSecond", builders.createArrayBuilder(subject.layerBytesPerSecond()))
        .add("stretches", stretches);
  }

  static History parse(JsonObject json) {
    return new History(
        new History.Subject(
            UUID.fromString(json.getString("title")),
            new MediaTime(json.getJsonNumber("durationMicros").longValue()),
            json.getJsonNumber("blockSeconds").doubleValue(),
            json.getJsonNumber("leadInSeconds").doubleValue(),
            json.getJsonArray("layerBytesPerSecond").getValuesAs(JsonNumber::doubleValue)),
        json.getJsonArray("stretches").getValuesAs(HistoryJson::played));
  }

  private static History.Played played(JsonArray json) {
    return new History.Played(
        Instant.ofEpochMilli(json.getJsonNumber(0).longValue()),
        new MediaTime(json.getJsonNumber(1).longValue()),
        new MediaTime(json.getJsonNumber(2).longValue()),
        json.getInt(3));
  }
}
