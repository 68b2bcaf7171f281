package org.lamina.web.console;

import static java.util.Map.entry;
import static java.util.stream.Collectors.joining;

import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.lamina.web.version.Version;

/** Changes of settings in the words of the forms, for the audit and for an outdated form. */
final class ChangeWording {
  /** By the name of the field in JSON. */
  private static final Map<String, String> LABELS =
      Map.ofEntries(
          entry("url", "Address"),
          entry("username", "User name"),
          entry("passwordHash", "Password"),
          entry("secret", "Shared secret"),
          entry("bitsPerSecond", "Budget"),
          entry("maxSessions", "Most sessions at once"),
          entry("viewerBitsPerSecond", "Cap for each viewer"),
          entry("schedule", "Limits by time of day"),
          entry("link", "Shares the link of"),
          entry("neverThin", "Never leave out a picture"),
          entry("tokenParameters", "Tokens in addresses"),
          entry("lifetimeSeconds", "Check a title again after, in seconds"),
          entry("describeChecksTokens", "DESCRIBE checks tokens"),
          entry("fillSpeed", "Speed of preloads"),
          entry("region", "Region of a bucket"),
          entry("cachedBytes", "On disk"),
          entry("bytes", "Size"),
          entry("offPeak", "Off-peak"),
          entry("open", "Open to everyone"),
          entry("days", "Days to keep them"));

  private static final Map<String, String> ACTIONS =
      Map.ofEntries(
          entry("access.delete", "Access rules removed"),
          entry("access.put", "Access rules saved"),
          entry("address.sign", "Address signed"),
          entry("origin.delete", "Origin removed"),
          entry("origin.put", "Origin saved"),
          entry("peer.delete", "Peer removed"),
          entry("peer.put", "Peer saved"),
          entry("policy.change", "Policy changed"),
          entry("preload-list.delete", "Preload list cancelled"),
          entry("preload-list.put", "Preload list given"),
          entry("preload.delete", "Preload cancelled"),
          entry("preload.put", "Preload ordered"),
          entry("retention.put", "Retention changed"),
          entry("title.delete-set-aside", "Title's old version deleted"),
          entry("title.pin", "Title pinned"),
          entry("title.purge", "Title purged"),
          entry("title.unpin", "Title unpinned"),
          entry("user.delete", "User removed"),
          entry("user.password", "User's password changed"),
          entry("user.put", "User saved"),
          entry("viewer-account.delete", "Viewer account removed"),
          entry("viewer-account.put", "Viewer account saved"),
          entry("viewing.end", "Viewing ended"),
          entry("web.purge", "Web objects purged"));

  private ChangeWording() {}

  /** An action of the audit trail; the action itself if there are no words for it. */
  static String action(String action) {
    return ACTIONS.getOrDefault(action, action);
  }

  static String refusal(
      OpenedSetting opened, Version seen, Version now, Function<Version.Change, String> wording) {
    String subject =
        switch (opened.setting) {
          case ORIGIN -> "the origin " + opened.name;
          case PEER -> "the peer " + opened.name;
          case USER -> "the user " + opened.name;
          case ACCESS_RULES -> "the rules of " + opened.name;
          case VIEWER_ACCOUNT -> "the account " + opened.name;
          case POLICY -> "the policy";
          case RETENTION -> "the retention";
        };
    if (!now.exists() || !seen.exists()) {
      return "Someone has %s %s since you opened this page."
          .formatted(now.exists() ? "added" : "removed", subject);
    }
    return "Someone has changed %s since you opened this page:\n%s\n"
            .formatted(subject, seen.changesTo(now).stream().map(wording).collect(joining("\n")))
        + "If you try again, that stays, except in a field that you have edited too.";
  }

  static String of(Version.Change change) {
    String field = change.field();
    String label = label(field);
    return change.isSecret()
        ? label + ": changed"
        : "%s: from %s to %s"
            .formatted(label, value(field, change.before()), value(field, change.after()));
  }

  /** A field that has no label of its own is named by the words of its JSON name. */
  static String label(String field) {
    String words = field.replaceAll("([A-Z])", " $1").toLowerCase(Locale.ROOT);
    return LABELS.getOrDefault(
        field, words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1));
  }

  /** A stored value as it would be typed or ticked. */
  static String value(String field, String text) {
    if (text.isEmpty()) {
      return "none";
    }
    return switch (field) {
      case "bitsPerSecond", "viewerBitsPerSecond" -> PageFormat.typed(Long.valueOf(text));
      case "role" -> text.toLowerCase(Locale.ROOT);
      default -> text.equals("true") ? "yes" : text.equals("false") ? "no" : text;
    };
  }
}
