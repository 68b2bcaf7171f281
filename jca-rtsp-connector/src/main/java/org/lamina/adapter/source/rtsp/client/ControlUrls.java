package org.lamina.adapter.source.rtsp.client;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.lamina.adapter.rtsp.Headers;
import org.lamina.media.rtp.RtpInfo;
import org.lamina.media.sdp.Sdp;

/**
 * The URLs of a title at its origin. They are joined as text, never resolved or normalized: devices
 * expect their own bytes back. Whatever host they name, they go to the registered one.
 */
record ControlUrls(String aggregate, List<String> tracks) {

  static String ofTitle(URI origin, String path) {
    return path.isEmpty() || path.startsWith("?") ? origin + path : join(origin.toString(), path);
  }

  static ControlUrls of(String described, Headers answer, Sdp sdp) {
    String base =
        answer
            .first("Content-Base")
            .or(() -> answer.first("Content-Location"))
            .filter(ControlUrls::isAbsolute)
            .orElse(described);
    String aggregate = isAbsolute(sdp.control()) ? sdp.control() : base;
    return new ControlUrls(
        escaped(aggregate),
        sdp.tracks().stream().map(track -> escaped(ofTrack(aggregate, track.control()))).toList());
  }

  /**
   * A track's URL as RFC 3986 resolves it, for servers that expect what GStreamer asks for first.
   * Empty if that is the same, or cannot be told.
   */
  Optional<String> resolved(int track, String control) {
    try {
      return Optional.of(new URI(aggregate).resolve(new URI(escaped(control))).toString())
          .filter(
              url -> !control.isEmpty() && !control.equals("*") && !url.equals(tracks.get(track)));
    } catch (URISyntaxException unreadable) {
      return Optional.empty();
    }
  }

  /** The entries by track: by URL, whole or abbreviated, or else by their order. */
  Map<Integer, RtpInfo> assign(List<RtpInfo> entries) {
    Map<Integer, RtpInfo> byTrack = new HashMap<>();
    for (RtpInfo entry : entries) {
      int[] named =
          IntStream.range(0, tracks.size())
              .filter(i -> names(entry.url(), tracks.get(i)))
              .toArray();
      if (named.length == 1) {
        byTrack.put(named[0], entry);
      }
    }
    if (byTrack.isEmpty() && entries.size() == tracks.size()) {
      IntStream.range(0, entries.size()).forEach(i -> byTrack.put(i, entries.get(i)));
    }
    return byTrack;
  }

  private static boolean names(String entry, String track) {
    return withoutHost(track).endsWith("/" + withoutHost(entry).replaceFirst("^/", ""));
  }

  private static String withoutHost(String url) {
    return url.replaceFirst("^(?i)rtsps?://[^/]*", "");
  }

  private static String ofTrack(String base, String control) {
    if (isAbsolute(control)) {
      return control;
    }
    return control.isEmpty() || control.equals("*") ? base : join(base, control);
  }

  private static String join(String base, String rest) {
    return base.endsWith("/") ? base + rest : base + "/" + rest;
  }

  private static boolean isAbsolute(String url) {
    return url.matches("(?is)rtsps?://.*");
  }

  /** A space would end the request line's URL. */
  private static String escaped(String url) {
    return url.replace(" ", "%20");
  }
}
