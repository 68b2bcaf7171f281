package org.lamina.media.title;

import java.util.List;
import java.util.regex.Pattern;

/**
 * Masks the values of parameters whose names say that they are secret, in what is shown or logged.
 * A title keeps them in its own name, since one such as {@code key} may also say which title it is.
 */
public final class QuerySecrets {
  /** What stands for a value. */
  public static final String HIDDEN = "(hidden)";

  /** A name is secret if it ends in one of these. */
  private static final String ENDINGS =
      "token|tokenhash|signature|secret|password|passwd|passphrase|credential|credentials|apikey"
          + "|accesskey|accesskeyid|authkey|authsign|sessionid";

  /** Or if its last word is one of these. */
  private static final String WORDS = "key|sig|sign|auth|authorization|pass|pwd|jwt|hmac|ticket";

  private static final String WHOLE_NAMES = "md5|hdnts|hdnea";

  /**
   * Some cameras take their parameters in the path, even as {@code user=a_password=b}. A quote or a
   * backslash ends a JSON string. The SQL function {@code masked} has the same expression.
   */
  private static final Pattern SECRET =
      Pattern.compile(
          "(?i)((?:^|[?&;/=])(?:[\\w.-]{0,40}(?:%s)|(?:[\\w.-]{0,40}[_.-])?(?:%s)|%s)=)[^&\\s\"\\\\]+"
              .formatted(ENDINGS, WORDS, WHOLE_NAMES));

  private QuerySecrets() {}

  /** Matches a secret parameter with its value, in Java and in PostgreSQL. */
  public static String pattern() {
    return SECRET.pattern();
  }

  /** Every secret parameter's name ends in one of these, in small letters. */
  public static List<String> nameEndings() {
    return List.of(String.join("|", ENDINGS, WORDS, WHOLE_NAMES).split("\\|", -1));
  }

  /** Takes a path, a URL, or any text that quotes one. Masking twice changes nothing more. */
  public static String mask(String text) {
    return text.indexOf('=') < 0 ? text : SECRET.matcher(text).replaceAll("$1" + HIDDEN);
  }
}
