package org.lamina.lab.links;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The segment files of one title. Blocks count from 0. */
record TitleFiles(List<Segment> segments) {
  record Segment(Path file, int block, int layer, long bytes) {}

  /** A whole block, as in Taniguchi's tables, whose title has 1000 kbit/s. */
  static final int WHOLE = 1000;

  private static final Pattern NAME = Pattern.compile("(\\d+)-(\\d+)\\.seg");

  /** Lists the files below a folder that holds no other title. */
  static TitleFiles of(Path folder) throws IOException {
    List<Segment> segments = new ArrayList<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.toList()) {
        Matcher name = NAME.matcher(file.getFileName().toString());
        if (name.matches()) {
          segments.add(
              new Segment(
                  file,
                  Integer.parseInt(name.group(1)),
                  Integer.parseInt(name.group(2)),
                  Files.size(file)));
        }
      }
    }
    return new TitleFiles(segments);
  }

  /** The same title's files now, whatever else the node has stored since. */
  TitleFiles again() throws IOException {
    return of(requireNonNull(segments.get(0).file().getParent()));
  }

  int topLayer() {
    return segments.stream().mapToInt(Segment::layer).max().orElse(0);
  }

  /** Deletes some of the files. The node must not be running. */
  void delete(Predicate<Segment> which) throws IOException {
    for (Segment segment : segments.stream().filter(which).toList()) {
      Files.delete(segment.file());
    }
  }

  /** How much of a block it has, in thousandths of the bytes in a table that has it whole. */
  long share(int block, TitleFiles whole) {
    return Math.round((double) WHOLE * bytes(block) / whole.bytes(block));
  }

  private long bytes(int block) {
    return segments.stream()
        .filter(segment -> segment.block() == block)
        .mapToLong(Segment::bytes)
        .sum();
  }
}
