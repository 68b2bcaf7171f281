package org.lamina.node.origin;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.node.settings.InvalidSetting;

/** Reads the setting {@code lamina.origins}: NAME=URL entries, separated by white space. */
final class StartupOrigins {
  private StartupOrigins() {}

  /**
   * The origins to register. One that is known by the same URL keeps its other fields; with another
   * URL, it loses its login, its transport and its limit of sessions.
   */
  static List<Origin> parse(String setting, Map<String, Origin> known) {
    List<String> entries =
        Stream.of(setting.split("\\s+", -1)).filter(entry -> !entry.isEmpty()).toList();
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
    if (old == null) {
      return new Origin(name, given, OriginSettings.of(Map.of()));
    }
    if (!old.upstream().url().equals(given.url())) {
      return new Origin(name, given, old.settings().forAnotherServer());
    }
    return new Origin(name, given.credentials() == null ? old.address() : given, old.settings());
  }
}
