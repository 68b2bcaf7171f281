package org.lamina.node.preload.list;

import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.media.title.TitleName;
import org.lamina.node.settings.InvalidSetting;

/**
 * Finds the title that a row means. No error quotes an address, which may hold a password.
 *
 * @param origins the URLs of those that have titles, by name
 */
record RowTitles(Map<String, URI> origins) {
  private static final int MAX_PATH = 4000;
  private static final Pattern ADDRESS =
      Pattern.compile("(?is)(rtsps?)://(?:[^/]*@)?([^/@]*)(/.*)?");
  private static final Pattern UNREADABLE = Pattern.compile("[\\p{Cc}\\p{Cs}\\ufffd]");

  /** The origin of this name, or else the only one whose name differs just in case. */
  Optional<String> origin(String cell) {
    if (origins.containsKey(cell)) {
      return Optional.of(cell);
    }
    List<String> alike = origins.keySet().stream().filter(cell::equalsIgnoreCase).toList();
    return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
  }

  String require(String cell) {
    return origin(cell)
        .orElseThrow(
            () -> new InvalidSetting("no video origin is named " + RowOptions.quote(cell)));
  }

  /**
   * Reads a path at an origin, {@code origin/path}, or an address at this node or at an origin.
   *
   * @param origin the row's own, or empty
   * @param fallback the list's, or empty
   */
  TitleName of(String origin, String fallback, String cell) {
    if (UNREADABLE.matcher(cell).find()) {
      throw new InvalidSetting("the path has a line break, or a character that cannot be read");
    }
    // A player cannot send a space either.
    String path = cell.replace(" ", "%20");
    if (path.isEmpty()) {
      throw new InvalidSetting("the row has no path");
    }
    if (path.length() > MAX_PATH) {
      throw new InvalidSetting("the path is longer than " + MAX_PATH + " characters");
    }
    if (path.matches("(?s)[A-Za-z][\\w+.-]*:/.*")) {
      return addressed(origin.isEmpty() ? "" : require(origin), path);
    }
    String at = origin.isEmpty() ? fallback : origin;
    String relative = path.replaceFirst("^/+", "");
    return at.isEmpty() ? split(relative) : new TitleName(require(at), relative);
  }

  private TitleName split(String text) {
    String[] parts = text.split("/", 2);
    if (parts.length < 2 || parts[1].isEmpty()) {
      throw new InvalidSetting(
          RowOptions.quote(text.replace("%20", " "))
              + " is not a title; write an origin's name, a slash and a path");
    }
    return new TitleName(require(parts[0]), parts[1]);
  }

  private TitleName addressed(String origin, String text) {
    Matcher address = ADDRESS.matcher(text);
    if (!address.matches() || address.group(3) == null || address.group(3).length() < 2) {
      throw new InvalidSetting("an address must be like rtsp://node/origin/path");
    }
    String whole = spelt(address.group(1), address.group(2), address.group(3));
    List<TitleName> direct =
        origins.entrySet().stream()
            .filter(known -> origin.isEmpty() || origin.equals(known.getKey()))
            .filter(known -> whole.startsWith(prefix(known.getValue())))
            .map(
                known ->
                    new TitleName(
                        known.getKey(), whole.substring(prefix(known.getValue()).length())))
            .toList();
    if (direct.size() > 1) {
      throw new InvalidSetting(
          "the address fits the origins "
              + String.join(" and ", direct.stream().map(TitleName::origin).sorted().toList())
              + "; name one in a column origin");
    }
    if (direct.size() == 1) {
      return direct.get(0);
    }
    String[] parts = address.group(3).substring(1).split("/", 2);
    Optional<String> named = origin(parts[0]).filter(it -> origin.isEmpty() || origin.equals(it));
    if (named.isEmpty() || parts.length < 2 || parts[1].isEmpty()) {
      throw new InvalidSetting(
          "the address is not like rtsp://node/"
              + (origin.isEmpty() ? "origin" : origin)
              + "/path, and does not begin with "
              + (origin.isEmpty() ? "a registered origin's" : "that origin's")
              + " own address");
    }
    return new TitleName(named.get(), parts[1]);
  }

  private static String prefix(URI url) {
    return spelt(url.getScheme(), String.valueOf(url.getRawAuthority()), url.getRawPath() + "/");
  }

  private static String spelt(String scheme, String authority, String path) {
    return (scheme + "://" + authority)
            .toLowerCase(Locale.ROOT)
            .replaceFirst("^(rtsp:.*):554$|^(rtsps:.*):322$", "$1$2")
        + path;
  }
}
