package org.lamina.node.viewing;

import jakarta.json.bind.adapter.JsonbAdapter;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.lamina.media.time.MediaTime;

/**
 * A viewing's history as its message has it.
 *
 * @param stretches each is [start in epoch ms, from in µs, to in µs, layers]
 */
public record HistoryJson(
    UUID title,
    long durationMicros,
    double blockSeconds,
    double leadInSeconds,
    List<Double> layerBytesPerSecond,
    List<List<Long>> stretches) {
  /** Lets JSON-B write a {@link History} in this form. */
  public static final class Adapter implements JsonbAdapter<History, HistoryJson> {
    @Override
    public HistoryJson adaptToJson(History history) {
      History.Subject subject = history.subject();
      return new HistoryJson(
          subject.title(),
          subject.duration().micros(),
          subject.blockSeconds(),
          subject.leadInSeconds(),
          subject.layerBytesPerSecond(),
          history.stretches().stream().map(HistoryJson::numbers).toList());
    }

    @Override
    public History adaptFromJson(HistoryJson json) {
      return new History(
          new History.Subject(
              json.title,
              new MediaTime(json.durationMicros),
              json.blockSeconds,
              json.leadInSeconds,
              json.layerBytesPerSecond),
          json.stretches.stream().map(HistoryJson::played).toList());
    }
  }

  private static List<Long> numbers(History.Played played) {
    return List.of(
        played.started().toEpochMilli(),
        played.from().micros(),
        played.to().micros(),
        (long) played.layers());
  }

  private static History.Played played(List<Long> numbers) {
    return new History.Played(
        Instant.ofEpochMilli(numbers.get(0)),
        new MediaTime(numbers.get(1)),
        new MediaTime(numbers.get(2)),
        numbers.get(3).intValue());
  }
}
