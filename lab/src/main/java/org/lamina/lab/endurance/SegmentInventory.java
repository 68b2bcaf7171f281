package org.lamina.lab.endurance;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.lamina.lab.rig.NodeDatabase;

/** The size of each segment by its path in the cache: on disk, and according to the tables. */
record SegmentInventory(Map<String, Long> files, Map<String, Long> rows) {
  static SegmentInventory take(Path home) throws IOException {
    Map<String, Long> files = new TreeMap<>();
    list(home.resolve("cache").toFile(), "", files);
    return new SegmentInventory(
        files,
        NodeDatabase.numbers(
            home,
            """
            select format('%s/%s/%s-%s.seg', left(edition::text, 2), edition, block, layer), bytes
            from segment
            """));
  }

  /** Unlike {@code Files.walk}, this tolerates files that vanish meanwhile. */
  private static void list(File folder, String prefix, Map<String, Long> files) {
    for (File entry : Objects.requireNonNullElse(folder.listFiles(), new File[0])) {
      if (entry.isDirectory()) {
        list(entry, prefix + entry.getName() + "/", files);
      } else {
        files.put(prefix + entry.getName(), entry.length());
      }
    }
  }

  List<String> disagreements() {
    Set<String> paths = new TreeSet<>(files.keySet());
    paths.addAll(rows.keySet());
    return paths.stream()
        .filter(path -> !Objects.equals(files.get(path), rows.get(path)))
        .map(
            path ->
                "%s: %s on disk, %s in the tables"
                    .formatted(path, size(files.get(path)), size(rows.get(path))))
        .toList();
  }

  private static String size(@Nullable Long bytes) {
    return bytes == null ? "nothing" : bytes + " bytes";
  }
}
