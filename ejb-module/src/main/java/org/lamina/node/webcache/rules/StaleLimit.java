package org.lamina.node.webcache.rules;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

/**
 * How long a stale response may stand in for its origin when no directive says. What shows the
 * present must soon fail, so that players report the outage or turn to another source.
 */
public final class StaleLimit {
  private static final int LIFETIMES = 3;
  private static final Duration LEAST_LIFETIME = Duration.ofSeconds(1);

  /** That of a usual segment, for a live manifest that states none. */
  private static final Duration USUAL_LIFETIME = Duration.ofSeconds(2);

  private static final Duration SHORT_LIFETIME = Duration.ofSeconds(10);
  private static final Duration MINUTE = Duration.ofMinutes(1);

  private static final int START_BYTES = 16 << 10;
  private static final int MAX_PLAYLIST_BYTES = 4 << 20;

  private static final Pattern MANIFEST_TYPE =
      Pattern.compile("(?i)mpegurl|dash\\+xml|ms-sstr|f4m");

  /** The roots of DASH's, Smooth Streaming's and HDS's manifests, and how each says it is live. */
  private static final Pattern XML_MANIFEST =
      Pattern.compile("[<:](?:MPD|SmoothStreamingMedia|manifest)[\\s>]");

  private static final Pattern XML_LIVE =
      Pattern.compile(
          "(?i)\\stype\\s*+=\\s*+[\"']dynamic|\\sIsLive\\s*+=\\s*+[\"']true|<streamType>\\s*+live");

  private enum Kind {
    LIVE_MANIFEST,
    FINISHED_MANIFEST,
    OTHER
  }

  private StaleLimit() {}

  /**
   * Empty for no limit.
   *
   * @param body as it is stored
   */
  public static Optional<Duration> of(ResponseHead stored, InputStream body) {
    Duration lifetime = stored.explicitLifetime().orElse(USUAL_LIFETIME);
    return switch (kind(stored, body)) {
      case LIVE_MANIFEST ->
          Optional.of(Collections.max(List.of(lifetime, LEAST_LIFETIME)).multipliedBy(LIFETIMES));
      case FINISHED_MANIFEST -> Optional.empty();
      case OTHER -> changesOften(stored) ? Optional.of(MINUTE) : Optional.empty();
    };
  }

  /** As a camera's snapshot does: it has a short lifetime, and is not known to be older. */
  private static boolean changesOften(ResponseHead stored) {
    return stored.explicitLifetime().filter(time -> time.compareTo(SHORT_LIFETIME) <= 0).isPresent()
        && stored
            .fields()
            .date("Last-Modified")
            .filter(modified -> modified.plus(MINUTE).isBefore(stored.date()))
            .isEmpty();
  }

  /** A manifest that cannot be read is taken for live. */
  private static Kind kind(ResponseHead stored, InputStream body) {
    try (InputStream decoded = decoded(stored, body)) {
      String start = new String(decoded.readNBytes(START_BYTES), ISO_8859_1);
      // A byte order mark may come first, and Smooth Streaming's manifests are in UTF-16.
      String text = start.replace("\0", "").replaceFirst("^[\\s\\x80-\\xff]++", "");
      if (text.startsWith("#EXTM3U")) {
        return playlist(text + new String(decoded.readNBytes(MAX_PLAYLIST_BYTES), ISO_8859_1));
      }
      if (text.startsWith("<") && XML_MANIFEST.matcher(text).find()) {
        return XML_LIVE.matcher(text).find() ? Kind.LIVE_MANIFEST : Kind.FINISHED_MANIFEST;
      }
    } catch (IOException unreadable) {
      return byType(stored);
    }
    return byType(stored);
  }

  private static Kind byType(ResponseHead stored) {
    return MANIFEST_TYPE.matcher(stored.fields().joined("Content-Type")).find()
        ? Kind.LIVE_MANIFEST
        : Kind.OTHER;
  }

  /** A playlist of other playlists does not change while they do (RFC 8216, 4.3.3 and 4.3.4). */
  private static Kind playlist(String text) {
    return text.contains("#EXT-X-ENDLIST")
            || text.contains("#EXT-X-PLAYLIST-TYPE:VOD")
            || text.contains("#EXT-X-STREAM-INF")
        ? Kind.FINISHED_MANIFEST
        : Kind.LIVE_MANIFEST;
  }

  private static InputStream decoded(ResponseHead stored, InputStream body) throws IOException {
    String coding = stored.fields().joined("Content-Encoding").toLowerCase(Locale.ROOT);
    return coding.endsWith("gzip") ? new GZIPInputStream(body) : body;
  }
}
