package org.lamina.node.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.time.Instant;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.ViewerCredentials;
import org.lamina.node.secret.Vault;

/**
 * The segment {@code _signed.EXPIRY.SCOPE.MAC} of a signed address. It stands in the path, before
 * the origin's name, because players keep the path in every address that they derive: a track's, or
 * that of a playlist's part. SCOPE is {@code one}, or the length of the prefix that is signed.
 */
final class Signature {
  private static final String ONE = "one";
  private static final int MAC_DIGITS = 32;
  private static final Pattern FORM =
      Pattern.compile(
          Pattern.quote(ViewerCredentials.SIGNED) + "(\\d{1,12})\\.(one|\\d{1,4})\\.\\w+");

  private Signature() {}

  /** For all paths that start with the prefix, or for just this path if there is none. */
  static String of(
      String key, String origin, String path, @Nullable String prefix, Instant expiry) {
    String terms = expiry.getEpochSecond() + "." + (prefix == null ? ONE : "" + prefix.length());
    String signed = String.join("\n", terms, origin, prefix == null ? path : prefix);
    return ViewerCredentials.SIGNED + terms + "." + Vault.mac(key, signed).substring(0, MAC_DIGITS);
  }

  /** Empty unless the segment was made with this key, and for this path. */
  static Optional<Instant> expiry(String segment, String key, String origin, String path) {
    Matcher form = FORM.matcher(segment);
    if (!form.matches()) {
      return Optional.empty();
    }
    Instant expiry = Instant.ofEpochSecond(Long.parseLong(form.group(1)));
    String prefix =
        form.group(2).equals(ONE)
            ? null
            : path.substring(0, Math.min(path.length(), Integer.parseInt(form.group(2))));
    String right = of(key, origin, path, prefix, expiry);
    return MessageDigest.isEqual(right.getBytes(UTF_8), segment.getBytes(UTF_8))
        ? Optional.of(expiry)
        : Optional.empty();
  }
}
