package org.lamina.lab.load;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a viewer reads from a playlist.
 *
 * @param files the variants or the segments, in order
 * @param seconds each segment's length
 * @param map the initialization section, if it has one
 */
public record HlsPlaylist(List<String> files, List<Double> seconds, Optional<String> map) {
  private static final String LENGTH = "#EXTINF:";
  private static final String MAP = "#EXT-X-MAP:URI=\"";

  public static HlsPlaylist parse(String text) {
    return new HlsPlaylist(
        text.lines().filter(line -> !line.isBlank() && !line.startsWith("#")).toList(),
        values(text, LENGTH, ',').map(Double::valueOf).toList(),
        values(text, MAP, '"').findFirst());
  }

  private static Stream<String> values(String text, String tag, char end) {
    return text.lines()
        .filter(line -> line.startsWith(tag))
        .map(line -> line.substring(tag.length(), line.indexOf(end, tag.length())));
  }
}
