package org.lamina.node.preload.list;

import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.TitleName;
import org.lamina.node.database.SqlText;

/** A row of {@code preload_list_row}. */
@Entity
@Table(name = "preload_list_row")
class ListEntryRow {
  @Embeddable
  record Key(@Column(name = "list_id") long list, int number) implements Serializable {}

  @EmbeddedId Key key;
  String origin;
  String path;
  @Nullable Long untilMicros;
  boolean offPeak;
  boolean pin;
  String state = "waiting";
  String cause = "";

  ListEntryRow() {}

  ListEntryRow(long list, ListEntry entry) {
    key = new Key(list, entry.row());
    origin = entry.name().origin();
    path = SqlText.clean(entry.name().path(), Integer.MAX_VALUE);
    untilMicros = entry.until() == null ? null : entry.until().micros();
    offPeak = entry.offPeak();
    pin = entry.pin();
    if (!entry.error().isEmpty()) {
      fail(entry.error());
    }
  }

  final void fail(String why) {
    state = "failed";
    cause = SqlText.clean(why, 1024);
  }

  ListEntry toEntry() {
    return new ListEntry(
        key.number(),
        new TitleName(origin, path),
        untilMicros == null ? null : new MediaTime(untilMicros),
        offPeak,
        pin,
        cause);
  }
}
