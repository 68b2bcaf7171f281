package org.lamina.node.web.table;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.node.group.Self;
import org.lamina.node.web.rules.Fields;
import org.lamina.node.web.rules.Head;
import org.lamina.node.web.rules.Span;
import org.lamina.node.web.rules.WebName;
import org.lamina.node.web.store.WebObject;

/** A row of {@code web_object}. */
@Entity
@Table(name = "web_object")
class WebObjectRow {
  @Id UUID id;
  String member = Self.NAME;
  String origin;
  String source;
  String path;
  String variant;
  int status;
  String fields;
  String validator;
  @Nullable Long length;

  @Column(name = "requested_at")
  Instant requested;

  @Column(name = "received_at")
  Instant received;

  @Column(name = "used_at")
  Instant used;

  WebObjectRow() {}

  WebObjectRow(WebObject object) {
    id = object.id();
    origin = object.name().origin();
    source = object.source();
    path = object.name().path();
    variant = object.variant();
    status = object.head().status();
    fields = object.head().fields().toString();
    validator = object.validator();
    length = object.length() == Span.UNKNOWN ? null : object.length();
    requested = object.head().requested();
    received = object.head().received();
    used = object.used();
  }

  WebObject object() {
    return new WebObject(
        id,
        new WebName(origin, path),
        source,
        variant,
        new Head(status, Fields.parse(fields), requested, received),
        validator,
        length == null ? Span.UNKNOWN : length,
        used);
  }
}
