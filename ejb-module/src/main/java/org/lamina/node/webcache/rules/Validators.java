package org.lamina.node.webcache.rules;

import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Entity tags, modification dates and the conditions on them (RFC 9110, 8.8 and 13). */
public final class Validators {
  /** The second form is for origins that leave out the quotes. */
  private static final Pattern TAG = Pattern.compile("(?:W/)?\"[^\"]*\"|[^\\s,]+");

  private Validators() {}

  /** The fields that ask an origin whether a stored response still holds. */
  public static HeaderFields conditions(ResponseHead stored) {
    HeaderFields conditions = HeaderFields.NONE;
    if (stored.status() / 100 != 2) {
      return conditions;
    }
    HeaderFields fields = stored.fields();
    if (fields.has("ETag")) {
      conditions = conditions.with("If-None-Match", tag(stored));
    }
    if (fields.date("Last-Modified").isPresent()) {
      conditions = conditions.with("If-Modified-Since", modified(stored));
    }
    return conditions;
  }

  /**
   * The value for If-Range that vouches for every byte, if there is one. A date does only if the
   * object was a second old when it was sent: within that second it may have changed again.
   */
  public static Optional<String> strong(ResponseHead head) {
    if (head.fields().has("ETag")) {
      return head.fields().first("ETag").filter(tag -> tag.startsWith("\""));
    }
    return head.fields()
        .date("Last-Modified")
        .filter(modified -> modified.isBefore(head.date()))
        .map(modified -> modified(head));
  }

  /** Whether a 304 speaks of the stored response (RFC 9111, 4.3.4). */
  public static boolean confirms(ResponseHead notModified, ResponseHead stored) {
    if (notModified.fields().has("ETag")) {
      return opaque(tag(notModified)).equals(opaque(tag(stored)));
    }
    return !notModified.fields().has("Last-Modified")
        || modified(notModified).equals(modified(stored));
  }

  /** Whether nothing in two heads tells their bodies apart. */
  public static boolean alike(ResponseHead one, ResponseHead other) {
    return one.whole().status() == other.whole().status()
        && tag(one).equals(tag(other))
        && (one.fields().has("ETag") || modified(one).equals(modified(other)))
        && coding(one).equals(coding(other));
  }

  /** Only an origin may evaluate these conditions (RFC 9111, 4.3.2). */
  public static boolean needsTheOrigin(HeaderFields request) {
    return request.has("If-Match") || request.has("If-Unmodified-Since");
  }

  /** Whether the viewer has this response already. */
  public static boolean notModified(HeaderFields request, ResponseHead head) {
    if (head.status() / 100 != 2) {
      return false;
    }
    if (request.has("If-None-Match")) {
      return TAG.matcher(request.joined("If-None-Match"))
          .results()
          .map(MatchResult::group)
          .anyMatch(tag -> tag.equals("*") || opaque(tag).equals(opaque(tag(head))));
    }
    return request
        .date("If-Modified-Since")
        .filter(since -> !head.fields().date("Last-Modified").orElse(head.date()).isAfter(since))
        .isPresent();
  }

  /** Whether the part that the viewer holds, if it names one, is of this response. */
  static boolean rangeApplies(HeaderFields request, ResponseHead head) {
    Optional<String> held = request.first("If-Range");
    if (held.isEmpty() || held.equals(strong(head))) {
      return true;
    }
    return request
        .date("If-Range")
        .filter(date -> date.isBefore(head.date()))
        .filter(date -> head.fields().date("Last-Modified").equals(Optional.of(date)))
        .isPresent();
  }

  private static String tag(ResponseHead head) {
    return head.fields().first("ETag").orElse("");
  }

  private static String modified(ResponseHead head) {
    return head.fields().first("Last-Modified").orElse("");
  }

  private static String coding(ResponseHead head) {
    return head.fields().joined("Content-Encoding");
  }

  private static String opaque(String tag) {
    return tag.startsWith("W/") ? tag.substring(2) : tag;
  }
}
