package org.lamina.adapter.delivery.rtsp.session;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.ViewerCredentials;
import org.lamina.adapter.lookup.TitlePaths;
import org.lamina.adapter.source.origin.OriginRegistry;
import org.lamina.media.Refusal;
import org.lamina.media.title.TitleName;

/**
 * A request's URL, read as {@code rtsp://node/{origin}/{path}?{query}} and perhaps a track.
 *
 * @param track null for the title as a whole
 * @param path the name's with its tokens
 */
record TitleUrl(TitleName name, @Nullable Integer track, String path) {
  /** What players make of the longest title's URL: they add a track, and may repeat the query. */
  private static final int MAX_DERIVED_LENGTH = 2 * TitlePaths.MAX_LENGTH + 100;

  private static final Pattern URL = Pattern.compile("(?:(?i:rtsps?)://[^/?]*)?/([^/?]+)/?(.*)");

  private static final Pattern SIGNED =
      Pattern.compile(
          "(?:(?i:rtsps?)://[^/?]*)?/(" + Pattern.quote(ViewerCredentials.SIGNED) + "[^/?]*)(.*)",
          Pattern.DOTALL);

  /** With no tokens. */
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
        Stream.of(NetUtil.toSocketAddressString(local), "localhost:" + local.getPort())
            .anyMatch(server -> url.contains("://" + server + "/"));
    TitleUrl asked = parse(own ? url : origins.pathOf(url).orElse(url));
    String origin = asked.name.origin();
    return new TitleUrl(
        new TitleName(origin, origins.dialectOf(origin).withoutTokens(asked.path)),
        asked.track,
        asked.path);
  }

  static TitleUrl parse(String url) throws Refusal {
    TitlePaths.requireAtMost(MAX_DERIVED_LENGTH, url);
    TitlePaths.requirePrintable(url);
    Matcher track = TitlePaths.TRACK.matcher(url);
    if (!track.matches()) {
      return new TitleUrl(name(url), null);
    }
    String title = track.group(1);
    String query = track.group(3) == null || title.contains("?") ? "" : track.group(3);
    return new TitleUrl(name(title + query), Integer.valueOf(track.group(2)));
  }

  /** Refuses the URL of a DESCRIBE that is past the limit. What derives from any other is taken. */
  static void requireDescribable(String url) throws Refusal {
    TitlePaths.requireAtMost(TitlePaths.MAX_LENGTH, url);
  }

  /** The track that a URL names; null if it names none. */
  static @Nullable Integer trackOf(String url) {
    Matcher track = TitlePaths.TRACK.matcher(url);
    return track.matches() ? Integer.valueOf(track.group(2)) : null;
  }

  /** The segment that a signed address has before the origin's name, and that no name keeps. */
  static @Nullable String signature(String url) {
    Matcher signed = SIGNED.matcher(url);
    return signed.matches() ? signed.group(1) : null;
  }

  /** This, if it is not a track's. */
  TitleUrl whole() throws Refusal {
    if (track != null) {
      throw TitlePaths.namesATrack();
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
    TitlePaths.requireInsideOrigin(parts.group(2));
    return new TitleName(parts.group(1), parts.group(2));
  }
}
