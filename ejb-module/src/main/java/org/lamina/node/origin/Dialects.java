package org.lamina.node.origin;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Dialect;
import org.lamina.node.settings.InvalidSetting;

/** Checks what an administrator says of an origin's ways. */
public final class Dialects {
  /** Beyond this, an origin's rounding of 8 kHz timestamps could move a frame by a millisecond. */
  private static final int MAX_SPEED = 8;

  private static final int MAX_TOKENS = 16;
  private static final long MAX_LIFETIME = Duration.ofDays(3650).toSeconds();
  private static final Pattern PARAMETER = Pattern.compile("[A-Za-z0-9._~%-]{1,64}");

  private Dialects() {}

  /**
   * Null stands for the default of each.
   *
   * @param tokenParameters names, apart by commas or spaces
   */
  public static Dialect of(
      @Nullable String tokenParameters,
      @Nullable Integer fillSpeed,
      @Nullable Long lifetimeSeconds) {
    List<String> names =
        Arrays.stream(Objects.requireNonNullElse(tokenParameters, "").split("[,\\s]+", 0))
            .filter(name -> !name.isEmpty())
            .distinct()
            .toList();
    if (names.size() > MAX_TOKENS || !names.stream().allMatch(PARAMETER.asMatchPredicate())) {
      throw new InvalidSetting(
          "tokenParameters must be up to "
              + MAX_TOKENS
              + " names of query parameters, such as: token, sig");
    }
    if (fillSpeed != null && (fillSpeed < 1 || fillSpeed > MAX_SPEED)) {
      throw new InvalidSetting("fillSpeed must be from 1 to " + MAX_SPEED);
    }
    if (lifetimeSeconds != null && (lifetimeSeconds < 0 || lifetimeSeconds > MAX_LIFETIME)) {
      throw new InvalidSetting("lifetimeSeconds must be from 0 to " + MAX_LIFETIME);
    }
    return new Dialect(names, Objects.requireNonNullElse(fillSpeed, 1), lifetimeSeconds);
  }

  /** As {@link #of} takes them; null if there are none. */
  public static @Nullable String tokensOf(Dialect dialect) {
    return dialect.tokenParameters().isEmpty()
        ? null
        : String.join(", ", dialect.tokenParameters());
  }
}
