package org.lamina.node.origin;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.rtsp.api.Upstream;
import org.lamina.rtsp.api.Upstream.Credentials;

/**
 * A named upstream that an administrator registered.
 *
 * @param maxSessions the most RTSP sessions to hold there at once, or null for no limit
 */
public record Origin(String name, Upstream upstream, @Nullable Integer maxSessions) {
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");
  private static final Pattern CREDENTIAL = Pattern.compile("[^\\p{Cc}\\p{Cs}]{0,1024}");

  public Origin {
    if (!NAME.matcher(name).matches()) {
      throw new InvalidSetting(
          "name must be 1 to 64 letters, digits, dots, underscores or hyphens,"
              + " and start with a letter or digit");
    }
    if (maxSessions != null && maxSessions < 1) {
      throw new InvalidSetting("maxSessions must be at least 1");
    }
    Credentials credentials = upstream.credentials();
    if (credentials != null) {
      if (credentials.username().isEmpty()) {
        throw new InvalidSetting("username must not be empty");
      }
      requirePlain("username", credentials.username());
      requirePlain("password", credentials.password());
    }
  }

  /** Credentials go into RTSP headers, where a line break would start another. */
  private static void requirePlain(String field, String value) {
    if (!CREDENTIAL.matcher(value).matches()) {
      throw new InvalidSetting(
          field + " must have at most 1024 characters, and no control characters");
    }
  }
}
