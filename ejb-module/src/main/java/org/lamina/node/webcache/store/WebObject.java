package org.lamina.node.webcache.store;

import java.time.Instant;
import java.util.UUID;
import org.lamina.node.webcache.rules.ByteSpan;
import org.lamina.node.webcache.rules.ResponseHead;
import org.lamina.node.webcache.rules.WebName;

/**
 * What is known of a stored response at one moment, apart from its bytes.
 *
 * @param id names the bytes: another version at the origin gets another
 * @param source the origin's URL when it was fetched
 * @param variant tells it from the other responses of its name
 * @param validator the strong validator that came with the bytes; empty text if none did
 * @param length of the whole body, or {@link ByteSpan#UNKNOWN}
 */
public record WebObject(
    UUID id,
    WebName name,
    String source,
    String variant,
    ResponseHead head,
    String validator,
    long length,
    Instant used) {

  /** Whether parts from several transfers may be put together (RFC 9111, 3.4). */
  public boolean isResumable() {
    return head.status() == 200 && !validator.isEmpty() && length != ByteSpan.UNKNOWN;
  }

  public WebObject withHead(ResponseHead newHead, String newVariant) {
    return new WebObject(id, name, source, newVariant, newHead, validator, length, used);
  }

  public WebObject withLength(long newLength) {
    return new WebObject(id, name, source, variant, head, validator, newLength, used);
  }

  WebObject underStoredName() {
    return new WebObject(id, name.stored(), source, variant, head, validator, length, used);
  }

  WebObject usedAt(Instant now) {
    return new WebObject(id, name, source, variant, head, validator, length, now);
  }
}
