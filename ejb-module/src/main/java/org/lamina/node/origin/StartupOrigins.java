package org.lamina.node.origin;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.api.Upstream.Transport;
import org.lamina.node.settings.InvalidSetting;

/** Reads the setting {@code lamina.origins}: NAME=URL entries, separated by white space. */
final class StartupOrigins {
  private StartupOrigins() {}

  /**
   * The origins to register. One that is known by the same URL keeps its other fields; with another
   * URL, it keeps those that are about its link, its viewers and its ways.
   */
  static List<Origin> parse(String setting, Map<String, Origin> known) {
    List<String> entries =
        List.of(setting.split("\\s+", -1)).stream().filter(entry -> !entry.isEmpty()).toList();
    Map<String, Origin> origins = new LinkedHashMap<>();
    for (String entry : entries) {
      try {
        String[] parts = entry.split("=", 2);
        if (parts.length < 2) {
          throw new InvalidSetting("it must have the form NAME=URL");
        }
        Origin origin = merge(parts[0], OriginUrl.parse(parts[1]), known.get(parts[0]));
        if (origins.putIfAbsent(origin.name(), origin) != null) {
          throw new InvalidSetting("the name " + origin.name() + " is given twice");
        }
      } catch (InvalidSetting e) {
        throw new InvalidSetting("--origin number " + (origins.size() + 1) + ": " + e.getMessage());
      }
    }
    return List.copyOf(origins.values());
  }

  private static Origin merge(String name, OriginUrl given, @Nullable Origin old) {
    var fresh = new Upstream(given.url(), given.credentials(), Transport.TCP);
    if (old == null) {
      return new Origin(name, fresh, null);
    }
    Upstream kept = old.upstream();
    boolean same = kept.url().equals(given.url());
    var credentials = given.credentials() != null ? given.credentials() : kept.credentials();
    return new Origin(
        name,
        same
            ? new Upstream(given.url(), credentials, kept.transport(), kept.dialect())
            : new Upstream(given.url(), given.credentials(), Transport.TCP, kept.dialect()),
        same ? old.maxSessions() : null,
        old.bitsPerSecond(),
        old.schedule(),
        old.link(),
        old.viewerBitsPerSecond(),
        old.neverThin());
  }
}
