package org.lamina.node.viewing;

import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import java.io.Serializable;
import java.time.Instant;
import java.util.UUID;
import org.lamina.media.time.MediaTime;

/** A row of {@code stretch}. */
@Entity
@Table(name = "stretch")
class StretchRow {
  @Embeddable
  record Key(@Column(name = "viewing_id") UUID viewing, int number) implements Serializable {}

  @EmbeddedId Key key;
  Instant startedAt;
  long fromMicros;
  long toMicros;
  int layers;

  StretchRow() {}

  StretchRow(UUID viewing, int number, History.Played played) {
    key = new Key(viewing, number);
    startedAt = played.started();
    fromMicros = played.from().micros();
    toMicros = played.to().micros();
    layers = played.layers();
  }

  History.Played toPlayed() {
    return new History.Played(
        startedAt, new MediaTime(fromMicros), new MediaTime(toMicros), layers);
  }
}
