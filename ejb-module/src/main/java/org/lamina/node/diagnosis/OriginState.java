package org.lamina.node.diagnosis;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Whether an origin answers.
 *
 * @param state {@code up}, {@code down} or {@code unknown}
 * @param downSince when this node first found it so; null, like {@code cause}, unless it is down
 */
public record OriginState(String state, @Nullable Instant downSince, @Nullable String cause) {
  public static final OriginState UP = new OriginState("up", null, null);
  public static final OriginState UNKNOWN = new OriginState("unknown", null, null);

  public static OriginState down(Instant since, String cause) {
    return new OriginState("down", since, cause);
  }
}
