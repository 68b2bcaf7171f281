package org.lamina.node.audit;

import java.time.Instant;
import java.util.UUID;

/**
 * How often one kind of attempt has been refused so far. Of two counts with one id, that with more
 * {@code attempts} is the later.
 */
public record RefusalCount(
    UUID id, RefusedAttempt attempt, Instant first, Instant last, long attempts) {
  RefusalCount again(Instant now) {
    return new RefusalCount(id, attempt, first, now.isAfter(last) ? now : last, attempts + 1);
  }
}
