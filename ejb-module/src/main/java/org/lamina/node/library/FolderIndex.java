package org.lamina.node.library;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/**
 * The names of a folder's files at any depth. A listing is used again for fifty times as long as it
 * took, so that a small folder is always shown as it is, and a large one costs little.
 */
final class FolderIndex {
  static final int MAX_FILES = 500_000;

  private static final int REUSE = 50;

  /**
   * A file.
   *
   * @param folded its name as searches compare it
   */
  record Entry(String name, String folded, long bytes) {}

  private final Path folder;
  private List<Entry> entries = List.of();
  private long usableUntil = System.nanoTime();

  FolderIndex(Path folder) {
    this.folder = folder;
  }

  /** Those whose names have a text, in any case; in alphabetical order. */
  List<Entry> find(String text) throws IOException {
    String wanted = folded(text);
    return all().stream().filter(entry -> entry.folded.contains(wanted)).toList();
  }

  private synchronized List<Entry> all() throws IOException {
    long began = System.nanoTime();
    if (began - usableUntil >= 0) {
      entries = list(folder.toRealPath());
      usableUntil = System.nanoTime() + REUSE * (System.nanoTime() - began);
    }
    return entries;
  }

  /**
   * The library finds no name that starts with a dot. A linked folder's files are listed where they
   * are.
   */
  private static List<Entry> list(Path root) throws IOException {
    List<Entry> found = new ArrayList<>();
    Files.walkFileTree(
        root,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path below, BasicFileAttributes attributes) {
            return !below.equals(root) && isHidden(below)
                ? FileVisitResult.SKIP_SUBTREE
                : FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes)
              throws IOException {
            if (found.size() == MAX_FILES) {
              throw new IOException("it has more than " + MAX_FILES + " files");
            }
            if (!isHidden(file) && (attributes.isRegularFile() || Files.isRegularFile(file))) {
              add(file, attributes.isRegularFile() ? attributes.size() : linkedBytes(root, file));
            }
            return FileVisitResult.CONTINUE;
          }

          /** What may not be read is listed, so that the page says so. */
          @Override
          public FileVisitResult visitFileFailed(Path file, IOException failure)
              throws IOException {
            if (file.equals(root)) {
              throw failure;
            }
            if (!isHidden(file) && Files.exists(file)) {
              add(file, 0);
            }
            return FileVisitResult.CONTINUE;
          }

          private void add(Path file, long bytes) {
            String name =
                root.relativize(file).toString().replace(root.getFileSystem().getSeparator(), "/");
            found.add(new Entry(name, folded(name), bytes));
          }
        });
    found.sort(Comparator.comparing(Entry::folded).thenComparing(Entry::name));
    return found;
  }

  /** Nothing is told of a file outside the folder. */
  private static long linkedBytes(Path root, Path link) throws IOException {
    return link.toRealPath().startsWith(root) ? Files.size(link) : 0;
  }

  private static boolean isHidden(Path file) {
    return String.valueOf(file.getFileName()).startsWith(".");
  }

  private static String folded(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
  }
}
