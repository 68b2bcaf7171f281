package org.lamina.adapter.api;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.media.title.Caching;

/**
 * An origin's settings that describe its behaviour.
 *
 * @param tokenParameters query parameters that go to the origin, but into no title's name and no
 *     log
 * @param describeChecksTokens whether its answer to DESCRIBE is its last word on a token
 * @param fillSpeed how many times real time a fill may ask for
 * @param lifetimeSeconds for how long its titles are served unchecked, whatever it says itself
 * @param s3Region set if it is a bucket, whose login is an access key and its secret
 */
public record Dialect(
    List<String> tokenParameters,
    boolean describeChecksTokens,
    int fillSpeed,
    @Nullable Long lifetimeSeconds,
    @Nullable String s3Region) {
  public static final Dialect PLAIN = new Dialect(List.of(), false, 1, null, null);

  public Dialect {
    tokenParameters = List.copyOf(tokenParameters);
  }

  /** An administrator's lifetime overrides all that the origin's Cache-Control says. */
  public Caching heeded(Caching stated) {
    return lifetimeSeconds == null ? stated : Caching.UNRESTRICTED;
  }

  /** A path with its query, less the tokens. The other bytes stay as they are. */
  public String withoutTokens(String path) {
    String[] parts = path.split("\\?", 2);
    if (parts.length < 2 || tokenParameters.isEmpty()) {
      return path;
    }
    List<String> kept =
        Arrays.stream(parts[1].split("&", -1))
            .filter(
                pair -> tokenParameters.stream().noneMatch(pair.split("=", 2)[0]::equalsIgnoreCase))
            .toList();
    return kept.isEmpty() ? parts[0] : parts[0] + "?" + String.join("&", kept);
  }
}
