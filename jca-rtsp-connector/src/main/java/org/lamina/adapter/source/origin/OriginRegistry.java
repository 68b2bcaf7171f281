package org.lamina.adapter.source.origin;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Dialect;
import org.lamina.adapter.api.Upstream;

/** The registered origins that have titles, as the beans last told them. Safe on any thread. */
public final class OriginRegistry {
  private static final Pattern URL =
      Pattern.compile("(?is)(rtsps?)://(?:[^/?]*@)?(\\[[^]/]*]|[^/?:]*)(?::(\\d{1,5}))?([/?].*)?");

  /** A URL's server, in one spelling, and the rest as it is. */
  private record Address(String server, String rest) {
    static Optional<Address> of(String url) {
      Matcher parts = URL.matcher(url);
      if (!parts.matches()) {
        return Optional.empty();
      }
      String scheme = parts.group(1).toLowerCase(Locale.ROOT);
      int port =
          parts.group(3) == null ? Dialer.usualPort(scheme) : Integer.parseInt(parts.group(3));
      return Optional.of(
          new Address(
              scheme + "://" + parts.group(2).toLowerCase(Locale.ROOT) + ":" + port,
              Objects.requireNonNullElse(parts.group(4), "")));
    }

    boolean holds(Address other) {
      return server.equals(other.server)
          && (other.rest.equals(rest)
              || other.rest.startsWith(rest + "/")
              || other.rest.startsWith(rest + "?"));
    }
  }

  private record Entry(String name, Upstream upstream, Address address) {}

  private volatile Map<String, Upstream> upstreams = Map.of();

  /** Those that speak RTSP, the longest folder first. */
  private volatile Map<String, Entry> byName = Map.of();

  private volatile @Nullable Pattern tokens;

  public void use(Map<String, Upstream> origins) {
    Map<String, Entry> entries = new LinkedHashMap<>();
    origins.entrySet().stream()
        .flatMap(
            origin ->
                Address.of(origin.getValue().url().toString().replaceFirst("/$", "")).stream()
                    .map(address -> new Entry(origin.getKey(), origin.getValue(), address)))
        .sorted(
            Comparator.comparingInt((Entry entry) -> -entry.address.rest.length())
                .thenComparing(Entry::name))
        .forEach(entry -> entries.put(entry.name, entry));
    String names =
        origins.values().stream()
            .flatMap(origin -> origin.dialect().tokenParameters().stream())
            .distinct()
            .map(Pattern::quote)
            .collect(Collectors.joining("|"));
    tokens = names.isEmpty() ? null : Pattern.compile("(?i)([?&](?:" + names + ")=)[^&\\s]*");
    byName = entries;
    upstreams = Map.copyOf(origins);
  }

  public Optional<Upstream> upstreamOf(String origin) {
    return Optional.ofNullable(upstreams.get(origin));
  }

  /** Empty for one that is only being tested. */
  public Optional<String> nameOf(Upstream upstream) {
    return upstreams.entrySet().stream()
        .filter(origin -> origin.getValue().equals(upstream))
        .map(Map.Entry::getKey)
        .min(Comparator.naturalOrder());
  }

  public Dialect dialectOf(String origin) {
    return upstreamOf(origin).map(Upstream::dialect).orElse(Dialect.PLAIN);
  }

  /** The same text without the value of any origin's tokens. */
  public String hideTokens(String text) {
    Pattern pattern = tokens;
    return pattern == null ? text : pattern.matcher(text).replaceAll("$1(hidden)");
  }

  /** For a URL at a registered origin, the path by which the node serves it. */
  public Optional<String> pathOf(String url) {
    return Address.of(url)
        .flatMap(
            asked ->
                byName.values().stream()
                    .filter(entry -> entry.address.holds(asked))
                    .findFirst()
                    .map(
                        entry ->
                            "/" + entry.name + asked.rest.substring(entry.address.rest.length())));
  }

  /** How to reach a URL's server, if it is that of a session's origin or of a registered one. */
  public Optional<Upstream> serverOf(String url, Upstream present) {
    return Address.of(url)
        .flatMap(
            target ->
                Stream.concat(Stream.of(present), byName.values().stream().map(Entry::upstream))
                    .filter(
                        origin ->
                            Address.of(origin.url().toString())
                                .filter(own -> own.server.equals(target.server))
                                .isPresent())
                    .findFirst());
  }

  /** A URL's server, for a message. */
  public static String serverName(String url) {
    return Address.of(url).map(Address::server).orElse("an address that is not RTSP");
  }
}
