package org.lamina.node.cache;

import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Table;
import java.io.Serializable;
import java.time.Duration;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Title;
import org.lamina.media.title.Validity;
import org.lamina.node.group.ThisMember;

/** A row of {@code title}. */
@Entity
@Table(name = "title")
@IdClass(TitleRow.Key.class)
class TitleRow {
  record Key(UUID id, String member) implements Serializable {}

  @Id UUID id;
  @Id String member = ThisMember.NAME;
  String origin;
  String path;
  UUID edition;
  String media;
  @Nullable Long durationMicros;
  String validator;
  @Nullable Long lifetimeSeconds;
  boolean growing;

  @Enumerated(EnumType.STRING)
  Caching caching;

  TitleRow() {}

  TitleRow(UUID id, Title title) {
    MediaTime duration = title.description().duration();
    this.id = id;
    this.origin = title.name().origin();
    this.path = title.name().path();
    this.edition = title.edition();
    this.media = title.description().media();
    this.durationMicros = duration == null ? null : duration.micros();
    Validity validity = title.description().validity();
    Duration lifetime = validity.lifetime();
    this.validator = validity.validator();
    this.lifetimeSeconds = lifetime == null ? null : lifetime.toSeconds();
    this.growing = validity.growing();
    this.caching = validity.caching();
  }
}
