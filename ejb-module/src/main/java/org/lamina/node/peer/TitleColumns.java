package org.lamina.node.peer;

import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import java.util.UUID;
import org.lamina.media.title.TitleName;
import org.lamina.node.database.SqlText;

/** The columns that name a title which may have no row of its own yet. */
@Embeddable
record TitleColumns(@Column(name = "title_id") UUID title, String origin, String path) {
  static TitleColumns of(UUID title, TitleName name) {
    return new TitleColumns(
        title, name.origin(), SqlText.clean(name.maskedPath(), Integer.MAX_VALUE));
  }
}
