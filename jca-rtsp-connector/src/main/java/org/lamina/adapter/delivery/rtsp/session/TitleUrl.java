package org.lamina.adapter.delivery.rtsp.session;

import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.ViewerCredentials;
import org.lamina.adapter.source.rtsp.OriginRegistry;
import org.lamina.media.Refusal;
import org.lamina.media.title.TitleName;

/**
 * A request's URL, read as {@code rtsp://node/{origin}/{path}?{query}} and perhaps a track.
 *
 * @param track null for the title as a whole
 * @param path the name's with its tokens
 */
record TitleUrl(TitleName name, @Nullable Integer track, String path) {
  private static final int MAX_LENGTH = 4000;

  /** What players make of the longest title's URL: they add a track, and may repeat the query. */
  private static final int MAX_DERIVED_LENGTH = 2 * MAX_LENGTH + 100;

  private static final Pattern URL = Pattern.compile("(?:(?i:rtsps?)://[^/?]*)?/([^/?]+)/?(.*)");

  private static final Pattern SIGNED =
      Pattern.compile(
          "(?:(?i:rtsps?)://[^/?]*)?/(" + Pattern.quote(ViewerCredentials.SIGNED) + "[^/?]*)(.*)",
          Pattern.DOTALL);

  /** Players put the track before the query, after it, or after it and repeat the query. */
  private static final Pattern TRACK = Pattern.compile("(.*)/trackID=(\\d{1,3})/?(\\?.*)?");

  /** An origin would resolve these, which leads out of the registered folder. */
  private static final Pattern PARENT =
      Pattern.compile("(?i)(^|/|\\\\|%2f|%5c)(\\.|%2e){2}(/|\\\\|%2f|%5c|;|%00|$)");

  TitleUrl(TitleName name, @Nullable Integer track) {
    this(name, track, name.path());
  }

  /**
   * Reads a URL of this node, or in proxy form one of a registered origin.
   *
   * @param local where the viewer has connected. An origin at that address is the node itself
   */
  static TitleUrl parse(String url, OriginRegistry origins, InetSocketAddress local)
      throws Refusal {
    boolean own =
        Stream.of(ViewerNames.name(local), "localhost:" + local.getPort())
            .anyMatch(server -> url.contains("://" + server + "/"));
    TitleUrl asked = parse(own ? url : origins.pathOf(url).orElse(url));
    String origin = asked.name.origin();
    return new TitleUrl(
        new TitleName(origin, origins.dialectOf(origin).withoutTokens(asked.path)),
        asked.track,
        asked.path);
  }

  static TitleUrl parse(String url) throws Refusal {
    if (url.length() > MAX_DERIVED_LENGTH) {
      throw tooLong();
    }
    if (url.chars().anyMatch(c -> Character.isISOControl(c) || c == ' ' || c == 0xfffd)) {
      throw new Refusal(
          Refusal.Kind.BAD_REQUEST,
          "the URL has a space, a control character, or bytes that are not UTF-8");
    }
    Matcher track = TRACK.matcher(url);
    if (!track.matches()) {
      return new TitleUrl(name(url), null);
    }
    String title = track.group(1);
    String query = track.group(3) == null || title.contains("?") ? "" : track.group(3);
    return new TitleUrl(name(title + query), Integer.valueOf(track.group(2)));
  }

  /** Refuses the URL of a DESCRIBE that is past the limit. What derives from any other is taken. */
  static void requireDescribable(String url) throws Refusal {
    if (url.length() > MAX_LENGTH) {
      throw tooLong();
    }
  }

  private static Refusal tooLong() {
    return new Refusal(
        Refusal.Kind.ADDRESS_TOO_LONG, "the URL is longer than " + MAX_LENGTH + " characters");
  }

  /** The track that a URL names; null if it names none. */
  static @Nullable Integer trackOf(String url) {
    Matcher track = TRACK.matcher(url);
    return track.matches() ? Integer.valueOf(track.group(2)) : null;
  }

  /** The segment that a signed address has before the origin's name, and that no name keeps. */
  static @Nullable String signature(String url) {
    Matcher signed = SIGNED.matcher(url);
    return signed.matches() ? signed.group(1) : null;
  }

  /** The name in a URL that must not be a track's. */
  static TitleName ofTitle(String url) throws Refusal {
    return parse(url).whole().name;
  }

  /** This, if it is not a track's. */
  TitleUrl whole() throws Refusal {
    if (track != null) {
      throw new Refusal(Refusal.Kind.NOT_FOUND, "the URL names a track, not a title");
    }
    return this;
  }

  /** The same URL, naming a known title if it is that title's Content-Base. */
  TitleUrl meaning(TitleName known) {
    return name.equals(new TitleName(known.origin(), known.path() + "/"))
        ? new TitleUrl(known, track)
        : this;
  }

  private static TitleName name(String url) throws Refusal {
    Matcher signed = SIGNED.matcher(url);
    Matcher parts = URL.matcher(signed.matches() ? signed.group(2) : url);
    if (!parts.matches()) {
      throw new Refusal(
          Refusal.Kind.NOT_FOUND,
          "the URL names no origin; a title is rtsp://node/{origin}/{path}");
    }
    if (parts.group(2).length() > MAX_LENGTH) {
      throw tooLong();
    }
    if (PARENT.matcher(parts.group(2).split("\\?", 2)[0]).find()) {
      throw new Refusal(Refusal.Kind.BAD_REQUEST, "the path has a \"..\" segment");
    }
    return new TitleName(parts.group(1), parts.group(2));
  }
}
