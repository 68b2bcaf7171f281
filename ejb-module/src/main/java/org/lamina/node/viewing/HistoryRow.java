package org.lamina.node.viewing;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.Arrays;
import java.util.UUID;
import org.lamina.media.time.MediaTime;

/** A row of {@code history}. */
@Entity
@Table(name = "history")
class HistoryRow {
  @Id
  @Column(name = "viewing_id")
  UUID viewing;

  @Column(name = "title_id")
  UUID title;

  long durationMicros;
  double blockSeconds;
  double leadInSeconds;
  double[] layerBytesPerSecond;

  HistoryRow() {}

  HistoryRow(UUID viewing, History.Subject subject) {
    this.viewing = viewing;
    title = subject.title();
    durationMicros = subject.duration().micros();
    blockSeconds = subject.blockSeconds();
    leadInSeconds = subject.leadInSeconds();
    layerBytesPerSecond =
        subject.layerBytesPerSecond().stream().mapToDouble(Double::doubleValue).toArray();
  }

  History.Subject toSubject() {
    return new History.Subject(
        title,
        new MediaTime(durationMicros),
        blockSeconds,
        leadInSeconds,
        Arrays.stream(layerBytesPerSecond).boxed().toList());
  }
}
