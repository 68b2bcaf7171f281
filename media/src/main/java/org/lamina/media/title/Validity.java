package org.lamina.media.title;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What an origin or a node says of how long a description and its footage hold.
 *
 * @param validator text that differs once the title has changed; empty if the origin gives none
 * @param lifetime null if none is stated
 * @param growing whether it may be a recording that has not ended yet
 * @param age how long ago the footage was last seen to be the origin's
 */
public record Validity(
    String validator, @Nullable Duration lifetime, boolean growing, Duration age, Caching caching) {
  public static final Validity NONE =
      new Validity("", null, false, Duration.ZERO, Caching.UNRESTRICTED);

  /** The age of a copy that nobody has vouched for. It is past every lifetime. */
  public static final Duration UNKNOWN_AGE = Duration.ofSeconds(9_999_999_999L);

  public Validity withAge(Duration other) {
    return new Validity(validator, lifetime, growing, other, caching);
  }

  public Validity with(Caching other) {
    return new Validity(validator, lifetime, growing, age, other);
  }

  /** Rounded up, so that a copy never gets younger on its way through nodes. */
  public long ageSeconds() {
    return age.plusNanos(999_999_999).toSeconds();
  }

  /** Whether both have a validator, and those differ. */
  public boolean contradicts(Validity other) {
    return !validator.isEmpty() && !other.validator.isEmpty() && !validator.equals(other.validator);
  }

  /** Whether both have the same validator. */
  public boolean confirms(Validity other) {
    return !validator.isEmpty() && validator.equals(other.validator);
  }
}
