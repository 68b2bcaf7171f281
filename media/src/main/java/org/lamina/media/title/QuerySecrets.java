package org.lamina.media.title;

import java.util.regex.Pattern;

/**
 * Masks the values of parameters whose names say that they are secret, in what is shown or logged.
 * A title keeps them in its own name, since one such as {@code key} may also say which title it is.
 */
public final class QuerySecrets {
  /** Some cameras take their parameters in the path. A quote or a backslash ends a JSON string. */
  private static final Pattern SECRET =
      Pattern.compile(
          "(?i)([?&;/](?:[\\w.-]{0,40}(?:token|tokenhash|signature|secret|password|passwd|passphrase"
              + "|credentials?|apikey|accesskey|accesskeyid|authkey|authsign|sessionid)"
              + "|(?:[\\w.-]{0,40}[_.-])?(?:key|sig|sign|auth|authorization|pass|pwd|jwt|hmac|ticket)"
              + "|md5|hdnts|hdnea)=)[^&\\s\"\\\\]+");

  private QuerySecrets() {}

  /** Matches a secret parameter with its value, in Java and in PostgreSQL. */
  public static String pattern() {
    return SECRET.pattern();
  }

  /** Takes a path, a URL, or any text that quotes one. Masking twice changes nothing more. */
  public static String mask(String text) {
    return text.indexOf('=') < 0 ? text : SECRET.matcher(text).replaceAll("$1(hidden)");
  }
}
