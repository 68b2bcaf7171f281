package org.lamina.node.access;

import java.time.Duration;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lamina.media.title.PathSpelling;
import org.lamina.node.settings.InvalidSetting;

/**
 * What a signed address is to allow. What cannot stand in a URL is percent-encoded here, since a
 * player would do it later and so spoil the signature.
 *
 * @param path what follows the origin's name and its slash, query included
 * @param prefix a folder of the path, for all that lies below it; empty for the whole origin; null
 *     for the path alone
 */
public record SigningRequest(String path, @Nullable String prefix, Duration validity) {
  private static final Duration LONGEST = Duration.ofDays(366);
  private static final int MAX_LENGTH = 3000;
  private static final Pattern UNSAFE =
      Pattern.compile("[^\\w.~:/?@!$&'()*+,;=%\\[\\]-]+|%(?!\\p{XDigit}{2})");

  public SigningRequest {
    if (path.startsWith("/") || path.matches("(?is)(rtsps?|https?)://.*")) {
      throw new InvalidSetting(
          "path must be what follows the origin's name and its slash, such as talks/welcome.mp4");
    }
    path = encoded(path);
    prefix = prefix == null ? null : encoded(prefix);
    if (path.length() > MAX_LENGTH) {
      throw new InvalidSetting("path must have at most " + MAX_LENGTH + " characters");
    }
    if (prefix != null
        && !(folderOf(path).startsWith(prefix) && (prefix.isEmpty() || prefix.endsWith("/")))) {
      throw new InvalidSetting(
          "prefix must be a start of path that ends with a slash, or empty for the whole origin");
    }
    if (validity.toSeconds() < 1 || validity.compareTo(LONGEST) > 0) {
      throw new InvalidSetting("seconds must be from 1 to " + LONGEST.toSeconds() + " (366 days)");
    }
  }

  /**
   * This request in the canonical spelling, for a title, whose signature must hold however a player
   * spells its path.
   */
  SigningRequest canonical() {
    return new SigningRequest(
        PathSpelling.canonical(path),
        prefix == null ? null : PathSpelling.canonical(prefix),
        validity);
  }

  /** A path up to its last slash before the query. */
  public static String folderOf(String path) {
    return path.substring(0, path.split("\\?", 2)[0].lastIndexOf('/') + 1);
  }

  private static String encoded(String text) {
    return UNSAFE.matcher(text).replaceAll(run -> PathSpelling.escaped(run.group()));
  }
}
