package org.lamina.node.policy;

import java.net.IDN;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.node.settings.InvalidSetting;

/**
 * The web sites that may show the player and read HLS.
 *
 * @param sites each as browsers write an Origin header (RFC 6454, 6.2), or with {@code *.} before
 *     its host for all names below that
 */
public record EmbeddingSites(List<String> sites) {
  /** The list goes out in a response header, and proxies allow 4 kB for all of those. */
  private static final int MAX_LENGTH = 3000;

  private static final Pattern TYPED =
      Pattern.compile("(?:([a-z]+)://)?(\\*\\.)?([^/:?#]+)(?::(\\d{1,5}))?([/?#].*)?");

  /** The hosts that a Content-Security-Policy can name. */
  private static final Pattern HOST = Pattern.compile("[a-z0-9-]++(?:\\.[a-z0-9-]++)*+");

  /**
   * Reads sites with white space, commas or semicolons between them. One with no scheme is https.
   *
   * @throws InvalidSetting if one is no site, or the list is too long
   */
  public static EmbeddingSites parse(String text) {
    requireShort(text);
    List<String> sites =
        Arrays.stream(text.split("[\\s\\h,;]+"))
            .filter(typed -> !typed.isEmpty())
            .map(EmbeddingSites::site)
            .distinct()
            .toList();
    requireShort(String.join(" ", sites));
    return new EmbeddingSites(sites);
  }

  /** Takes the value of an Origin header. */
  public boolean allows(String origin) {
    return sites.stream().anyMatch(site -> covers(site, origin));
  }

  private static boolean covers(String site, String origin) {
    int star = site.indexOf('*');
    if (star < 0) {
      return site.equals(origin);
    }
    int below = origin.length() - (site.length() - star - 1);
    return below > star
        && origin.startsWith(site.substring(0, star))
        && origin.endsWith(site.substring(star + 1))
        && HOST.matcher(origin.substring(star, below)).matches();
  }

  private static String site(String typed) {
    Matcher parts = TYPED.matcher(typed.toLowerCase(Locale.ROOT));
    if (typed.contains("[")) {
      throw invalid(typed, "browsers take no IPv6 address here; give the site's name");
    }
    if (typed.matches("(\\w+://)?\\*/?")) {
      throw invalid(typed, "name each site, or all below one name: https://*.example.com");
    }
    if (!parts.matches()) {
      throw notASite(typed);
    }
    String scheme = Objects.requireNonNullElse(parts.group(1), "https");
    String star = Objects.requireNonNullElse(parts.group(2), "");
    String host = host(parts.group(3), typed);
    int usual = scheme.equals("https") ? 443 : 80;
    int port = parts.group(4) == null ? usual : Integer.parseInt(parts.group(4));
    if (!scheme.matches("https?") || port < 1 || port > 65_535) {
      throw notASite(typed);
    }
    if (!star.isEmpty() && !host.matches(".*\\..*[a-z].*")) {
      throw invalid(typed, "a star needs a whole domain after it: https://*.example.com");
    }
    String site = scheme + "://" + star + host + (port == usual ? "" : ":" + port);
    if (parts.group(5) != null && !parts.group(5).matches("/\\*?")) {
      throw invalid(typed, "browsers allow whole sites, not single pages; write " + site);
    }
    return site;
  }

  private static String host(String name, String typed) {
    String ascii;
    try {
      ascii = IDN.toASCII(name);
    } catch (IllegalArgumentException malformed) {
      throw notASite(typed);
    }
    if (!HOST.matcher(ascii).matches()) {
      throw notASite(typed);
    }
    return ascii;
  }

  private static void requireShort(String list) {
    if (list.length() > MAX_LENGTH) {
      throw new InvalidSetting(
          "embeddingSites must have at most " + MAX_LENGTH + " characters, with their schemes");
    }
  }

  private static InvalidSetting notASite(String typed) {
    return invalid(typed, "write a site as https://intranet.example.com or http://wiki:8090");
  }

  private static InvalidSetting invalid(String typed, String advice) {
    return new InvalidSetting("embeddingSites cannot hold \"" + typed + "\": " + advice);
  }
}
