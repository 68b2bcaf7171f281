package org.lamina.node.origin;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.api.Upstream.Credentials;
import org.lamina.node.settings.BitRate;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.settings.Schedule;

/**
 * A named upstream that an administrator registered.
 *
 * @param maxSessions the most RTSP sessions to hold there at once, or null for no limit
 * @param bitsPerSecond the budget of its link, or null for none
 * @param schedule what replaces those two in some hours
 * @param link the origin whose link, and so whose budget, it shares
 * @param viewerBitsPerSecond the cap for each viewer of its titles, or null for none
 * @param neverThin whether its titles are served with every frame or not at all
 */
public record Origin(
    String name,
    Upstream upstream,
    @Nullable Integer maxSessions,
    @Nullable Long bitsPerSecond,
    Schedule schedule,
    @Nullable String link,
    @Nullable Long viewerBitsPerSecond,
    boolean neverThin) {
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");
  private static final Pattern CREDENTIAL = Pattern.compile("[^\\p{Cc}\\p{Cs}]{0,1024}");

  public Origin {
    requireName(name);
    if (maxSessions != null && maxSessions < 1) {
      throw new InvalidSetting("maxSessions must be at least 1");
    }
    if (bitsPerSecond != null) {
      BitRate.require("bitsPerSecond", bitsPerSecond);
    }
    if (viewerBitsPerSecond != null) {
      BitRate.require("viewerBitsPerSecond", viewerBitsPerSecond);
    }
    if (link != null && (link.equals(name) || !NAME.matcher(link).matches())) {
      throw new InvalidSetting("link must be the name of another origin");
    }
    if (link != null && (bitsPerSecond != null || schedule.setsRate())) {
      throw new InvalidSetting(
          "link shares the budget of " + link + ": set bitsPerSecond and a schedule's rate there");
    }
    if ("rtsps".equals(upstream.url().getScheme()) && upstream.transport().isDatagrams()) {
      throw new InvalidSetting(
          "transport must be tcp for an rtsps origin: udp would not be encrypted");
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

  /** With no budget and no cap for viewers. */
  public Origin(String name, Upstream upstream, @Nullable Integer maxSessions) {
    this(name, upstream, maxSessions, null, Schedule.NONE, null, null, false);
  }

  /** Peers are named by the same rule. */
  public static void requireName(String name) {
    if (!NAME.matcher(name).matches()) {
      throw new InvalidSetting(
          "name must be 1 to 64 letters, digits, dots, underscores or hyphens,"
              + " and start with a letter or digit");
    }
  }

  /** Whether a source reads titles from it. */
  public boolean hasTitles() {
    return upstream.hasTitles();
  }

  /** Whether the web cache fetches objects from it. */
  public boolean hasWebObjects() {
    return OriginUrl.WEB_SCHEMES.contains(upstream.url().getScheme());
  }

  /** The origin that has its link's budget: itself, unless it shares another's. */
  public String linkName() {
    return link == null ? name : link;
  }

  /** Credentials go into RTSP headers, where a line break would start another. */
  private static void requirePlain(String field, String value) {
    if (!CREDENTIAL.matcher(value).matches()) {
      throw new InvalidSetting(
          field + " must have at most 1024 characters, and no control characters");
    }
  }
}
