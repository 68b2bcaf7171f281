package org.lamina.node.webcache;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.node.group.ThisMember;
import org.lamina.node.webcache.rules.ByteSpan;
import org.lamina.node.webcache.rules.HeaderFields;
import org.lamina.node.webcache.rules.ResponseHead;
import org.lamina.node.webcache.rules.WebName;
import org.lamina.node.webcache.store.WebObject;

/** A row of {@code web_object}. */
@Entity
@Table(name = "web_object")
class WebObjectRow {
  @Id UUID id;
  String member = ThisMember.NAME;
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
    length = object.length() == ByteSpan.UNKNOWN ? null : object.length();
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
        new ResponseHead(status, HeaderFields.parse(fields), requested, received),
        validator,
        length == null ? ByteSpan.UNKNOWN : length,
        used);
  }
}
