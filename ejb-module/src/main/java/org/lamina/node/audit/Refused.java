package org.lamina.node.audit;

import java.time.Instant;
import java.util.UUID;

/** Like attempts so far. Of two with one id, that with more {@code attempts} is the later. */
public record Refused(UUID id, Attempt attempt, Instant first, Instant last, long attempts) {
  Refused again(Instant now) {
    return new Refused(id, attempt, first, now.isAfter(last) ? now : last, attempts + 1);
  }
}
