package org.lamina.node.cache;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.TitleName;
import org.lamina.node.database.SqlText;
import org.lamina.node.group.ThisMember;
import org.lamina.node.planner.snapshot.SetAside;

/** A row of {@code set_aside}. */
@Entity
@Table(name = "set_aside")
class SetAsideRow {
  private static final int MAX_CAUSE = 1000;

  @Id UUID edition;
  String member;

  @Column(name = "title_id")
  UUID title;

  String origin;
  String path;
  long durationMicros;
  long bytes;
  Instant since;
  String cause;
  boolean replaced;

  SetAsideRow() {}

  SetAsideRow(SetAside own) {
    edition = own.edition();
    member = ThisMember.NAME;
    title = own.title();
    origin = own.name().origin();
    path = SqlText.clean(own.name().path(), Integer.MAX_VALUE);
    durationMicros = own.duration().micros();
    bytes = own.bytes();
    since = own.since();
    cause = SqlText.clean(own.cause(), MAX_CAUSE);
    replaced = own.replaced();
  }

  SetAside toView() {
    return new SetAside(
        edition,
        title,
        new TitleName(origin, path),
        member,
        new MediaTime(durationMicros),
        bytes,
        since,
        cause,
        replaced);
  }
}
