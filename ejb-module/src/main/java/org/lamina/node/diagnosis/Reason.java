package org.lamina.node.diagnosis;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Why a title was not stored, or lost pictures.
 *
 * @param kind a {@link org.lamina.adapter.api.Trouble.Kind} in small letters, with hyphens
 * @param cause as it was last told
 * @param advice what to do, in whole sentences
 * @param resolvedAt when it was found to hold no longer; null while it may
 * @param member of the group, that met it; empty on a single node
 */
public record Reason(
    String kind,
    String cause,
    String advice,
    Instant firstAt,
    Instant lastAt,
    long count,
    @Nullable Instant resolvedAt,
    String member) {
  public boolean holds() {
    return resolvedAt == null;
  }
}
