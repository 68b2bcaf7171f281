package org.lamina.node.preload;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.UUID;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.TitleName;
import org.lamina.node.database.SqlText;
import org.lamina.node.group.ThisMember;
import org.lamina.node.planner.snapshot.Preload;

/** A row of {@code preload}. */
@Entity
@Table(name = "preload")
class PreloadRow {
  private static final int CAUSE_LIMIT = 1024;

  @Id
  @Column(name = "title_id")
  UUID title;

  String member = ThisMember.NAME;
  long number;
  String origin;
  String path;
  UUID edition;
  long durationMicros;
  long untilMicros;
  boolean offPeak;
  String state = "open";
  String cause = "";

  PreloadRow() {}

  PreloadRow(long number, PreloadRecord preload) {
    this.number = number;
    title = preload.title();
    origin = preload.name().origin();
    path = preload.name().path();
    edition = preload.edition();
    durationMicros = preload.duration().micros();
    untilMicros = preload.until().micros();
    offPeak = preload.offPeak();
    follow(preload.state(), preload.cause());
  }

  void follow(Preload.State now, String why) {
    state =
        switch (now) {
          case WAITING, RUNNING -> "open";
          case DONE, INCOMPLETE -> "done";
          case FAILED -> "failed";
        };
    cause = now == Preload.State.FAILED ? SqlText.clean(why, CAUSE_LIMIT) : "";
  }

  PreloadRecord toRecord() {
    return new PreloadRecord(
        title,
        new TitleName(origin, path),
        edition,
        new MediaTime(durationMicros),
        new MediaTime(untilMicros),
        offPeak,
        switch (state) {
          case "done" -> Preload.State.DONE;
          case "failed" -> Preload.State.FAILED;
          default -> Preload.State.WAITING;
        },
        cause);
  }
}
