package org.lamina.node.origin;

import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.api.Upstream.Credentials;
import org.lamina.node.settings.InvalidSetting;
import org.lamina.node.settings.Schedule;

/** A named upstream that an administrator registered. It is immutable. */
public final class Origin {
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");
  private static final Pattern CREDENTIAL = Pattern.compile("[^\\p{Cc}\\p{Cs}]{0,1024}");

  private final String name;
  private final OriginSettings settings;

  // Viewers ask for these two at each block, so they are made from the settings once.
  private final Upstream upstream;
  private final Schedule schedule;

  /** Checks the name, the login, and the settings against each other and the address. */
  public Origin(String name, OriginUrl address, OriginSettings settings) {
    requireName(name);
    this.name = name;
    this.settings = settings;
    upstream = settings.upstream(address);
    schedule = Schedule.parse(Objects.requireNonNullElse(settings.schedule(), ""));
    String link = settings.link();
    if (link != null && (link.equals(name) || !NAME.matcher(link).matches())) {
      throw new InvalidSetting("link must be the name of another origin");
    }
    if (link != null && (settings.bitsPerSecond() != null || schedule.setsRate())) {
      throw new InvalidSetting(
          "link shares the budget of " + link + ": set bitsPerSecond and a schedule's rate there");
    }
    if ("rtsps".equals(upstream.url().getScheme()) && upstream.transport().isDatagrams()) {
      throw new InvalidSetting(
          "transport must be tcp for an rtsps origin: udp would not be encrypted");
    }
    Credentials credentials = upstream.credentials();
    if (settings.region() != null && !OriginUrl.WEB_SCHEMES.contains(upstream.url().getScheme())) {
      throw new InvalidSetting("region is for a bucket, whose url starts with http:// or https://");
    }
    if (settings.region() != null && (credentials == null || credentials.password().isEmpty())) {
      throw new InvalidSetting("region needs username and password: both parts of an access key");
    }
    if (settings.region() != null && !upstream.dialect().tokenParameters().isEmpty()) {
      throw new InvalidSetting(
          "tokenParameters cannot go with region: a bucket is sent no query, and would let any token in");
    }
    if (credentials != null) {
      if (credentials.username().isEmpty()) {
        throw new InvalidSetting("username must not be empty");
      }
      requirePlain("username", credentials.username());
      requirePlain("password", credentials.password());
    }
  }

  /** Peers are named by the same rule. */
  public static void requireName(String name) {
    if (!NAME.matcher(name).matches()) {
      throw new InvalidSetting(
          "name must be 1 to 64 letters, digits, dots, underscores or hyphens,"
              + " and start with a letter or digit");
    }
  }

  public String name() {
    return name;
  }

  public OriginUrl address() {
    return new OriginUrl(upstream.url(), upstream.credentials());
  }

  public OriginSettings settings() {
    return settings;
  }

  public Upstream upstream() {
    return upstream;
  }

  /** What replaces its budget and its limit of sessions in some hours. */
  public Schedule schedule() {
    return schedule;
  }

  public @Nullable Integer maxSessions() {
    return settings.maxSessions();
  }

  public @Nullable Long bitsPerSecond() {
    return settings.bitsPerSecond();
  }

  public @Nullable String link() {
    return settings.link();
  }

  public @Nullable Long viewerBitsPerSecond() {
    return settings.viewerBitsPerSecond();
  }

  public boolean neverThin() {
    return settings.neverThin();
  }

  /** Whether the web cache fetches objects from it. */
  public boolean hasWebObjects() {
    return OriginUrl.WEB_SCHEMES.contains(upstream.url().getScheme());
  }

  /** The origin that has its link's budget: itself, unless it shares another's. */
  public String linkName() {
    return Objects.requireNonNullElse(link(), name);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Origin origin
        && name.equals(origin.name)
        && upstream.equals(origin.upstream)
        && settings.equals(origin.settings);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name, upstream, settings);
  }

  @Override
  public String toString() {
    return name + " at " + upstream.url() + " with " + settings.stated();
  }

  /** Credentials go into RTSP headers, where a line break would start another. */
  private static void requirePlain(String field, String value) {
    if (!CREDENTIAL.matcher(value).matches()) {
      throw new InvalidSetting(
          field + " must have at most 1024 characters, and no control characters");
    }
  }
}
