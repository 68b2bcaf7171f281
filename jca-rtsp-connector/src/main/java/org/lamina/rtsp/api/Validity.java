package org.lamina.rtsp.api;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What an origin says of how long a description and its footage hold.
 *
 * @param validator text that differs once the title has changed; empty if the origin gives none
 * @param lifetime null for ever
 * @param growing whether it may be a recording that has not ended yet
 */
public record Validity(String validator, @Nullable Duration lifetime, boolean growing) {
  public static final Validity NONE = new Validity("", null, false);

  /** Whether the two are surely of different footage. */
  public boolean contradicts(Validity other) {
    return !validator.isEmpty() && !other.validator.isEmpty() && !validator.equals(other.validator);
  }
}
