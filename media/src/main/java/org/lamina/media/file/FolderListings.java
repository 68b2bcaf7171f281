package org.lamina.media.file;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Remembers the names in folders, so that a viewing's start does not list a large one. */
final class FolderListings {
  private static final int MAX_NAMES = 200_000;

  /** File systems round a folder's time by up to this, so a later change may not move it. */
  private static final long COARSEST_MILLIS = 2000;

  private record Key(Path folder, FileTime changed, List<String> extensions) {}

  private static final Cache<Key, NavigableSet<String>> LISTED =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(MAX_NAMES)
          .weigher((Key key, NavigableSet<String> names) -> 10 + names.size())
          .build();

  private FolderListings() {}

  /** In alphabetical order. An extension's case does not count. */
  static List<String> names(Path folder, String stem, List<String> extensions) throws IOException {
    var key = new Key(folder, Files.getLastModifiedTime(folder), extensions);
    NavigableSet<String> names = LISTED.getIfPresent(key);
    if (names == null) {
      boolean settled =
          Math.abs(System.currentTimeMillis() - key.changed.toMillis()) > COARSEST_MILLIS;
      try (Stream<Path> files = Files.list(folder)) {
        names =
            files
                .map(file -> String.valueOf(file.getFileName()))
                .filter(
                    name -> extensions.stream().anyMatch(name.toLowerCase(Locale.ROOT)::endsWith))
                .collect(Collectors.toCollection(TreeSet::new));
      } catch (AccessDeniedException unlisted) {
        return extensions.stream().map(stem::concat).toList();
      } catch (UncheckedIOException failure) {
        throw failure.getCause();
      }
      if (settled) {
        LISTED.put(key, names);
      }
    }
    return names.tailSet(stem).stream().takeWhile(name -> name.startsWith(stem)).toList();
  }
}
