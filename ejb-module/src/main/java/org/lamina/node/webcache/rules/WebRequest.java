package org.lamina.node.webcache.rules;

import java.util.Optional;

/** A viewer's GET or HEAD, with its fields as they arrived. */
public record WebRequest(String method, WebName name, HeaderFields fields) {
  public boolean isHead() {
    return method.equals("HEAD");
  }

  /** Only a GET has one (RFC 9110, 14.2). */
  public Optional<ByteRange> range() {
    return isHead() ? Optional.empty() : ByteRange.of(fields);
  }
}
