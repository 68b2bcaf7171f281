package org.lamina.node.webcache.rules;

import java.util.Optional;

/**
 * What a viewer gets of a response, once its conditions and its range are applied.
 *
 * @param span the bytes of the object to send
 */
public record ConditionalReply(int status, HeaderFields fields, ByteSpan span) {
  /**
   * Evaluates in the order of RFC 9110, 13.2.2.
   *
   * @param head of the whole object
   * @param length of the whole object, or {@link ByteSpan#UNKNOWN}
   */
  public static ConditionalReply to(WebRequest request, ResponseHead head, long length) {
    HeaderFields fields = head.fields().without("Content-Length");
    if (head.status() == 304 || Validators.notModified(request.fields(), head)) {
      return new ConditionalReply(
          304,
          fields.only(name -> !name.startsWith("content-") || name.equals("content-location")),
          ByteSpan.EMPTY);
    }
    if (head.status() == 204) {
      return new ConditionalReply(204, fields, ByteSpan.EMPTY);
    }
    ByteSpan all = request.isHead() ? ByteSpan.EMPTY : new ByteSpan(0, length);
    if (length == ByteSpan.UNKNOWN) {
      return new ConditionalReply(head.status(), fields, all);
    }
    fields = fields.with("Content-Length", Long.toString(length));
    if (head.status() != 200) {
      return new ConditionalReply(head.status(), fields, all);
    }
    fields = fields.with("Accept-Ranges", "bytes");
    Optional<ByteRange> range = request.range();
    // An empty object has no part to name, and players ask for every object "from 0".
    if (range.isEmpty() || length == 0 || !Validators.rangeApplies(request.fields(), head)) {
      return new ConditionalReply(200, fields, all);
    }
    return part(range.get().within(length), fields, length);
  }

  private static ConditionalReply part(ByteSpan span, HeaderFields fields, long length) {
    if (span.isEmpty()) {
      // Without the object's freshness, lest a cache further on keep the refusal.
      return new ConditionalReply(
          416,
          fields
              .only(name -> name.equals("date") || name.startsWith("access-control-"))
              .with("Content-Range", "bytes */" + length)
              .with("Content-Length", "0"),
          ByteSpan.EMPTY);
    }
    return new ConditionalReply(
        206,
        fields
            .without("Content-Digest")
            .with("Content-Range", "bytes " + span.from() + "-" + (span.to() - 1) + "/" + length)
            .with("Content-Length", Long.toString(span.to() - span.from())),
        span);
  }
}
