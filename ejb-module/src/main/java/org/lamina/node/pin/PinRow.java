package org.lamina.node.pin;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.UUID;
import org.lamina.media.title.TitleName;

/** A row of {@code pin}. */
@Entity
@Table(name = "pin")
class PinRow {
  @Id
  @Column(name = "title_id")
  UUID title;

  String origin;
  String path;

  PinRow() {}

  PinRow(UUID title, TitleName name) {
    this.title = title;
    this.origin = name.origin();
    this.path = name.path();
  }
}
