package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.lamina.media.block.Block;
import org.lamina.media.frame.Frame;
import org.lamina.media.segment.Segment;
import org.lamina.media.time.Landmark;

/** What a title's segment files hold of a {@link Recorder}'s footage. */
final class StoredBlocks {
  private static final long PICTURE = 1_000_000 / Recorder.RATE;

  private StoredBlocks() {}

  /**
   * Each frame is the recorder's of that time, and a block with all its layers lacks none. Returns
   * how many blocks there are.
   */
  static int assertFaithful(Site site, String path, Recorder recorder) throws Exception {
    Map<Block, List<Frame>> blocks = new HashMap<>();
    Map<Block, Long> bytes = new HashMap<>();
    for (Segment segment : segments(site, path)) {
      segment
          .entries()
          .forEach(
              entry ->
                  blocks
                      .computeIfAbsent(segment.block(), block -> new ArrayList<>())
                      .add(entry.frame()));
      bytes.merge(segment.block(), (long) segment.file().limit(), Long::sum);
    }
    Map<Long, Set<Byte>> editionsAt = new HashMap<>();
    blocks.forEach(
        (block, frames) -> {
          for (Frame frame : frames) {
            assertThat(frame.time())
                .as("the time of frame %d on track %d", number(frame), frame.track())
                .isCloseTo(number(frame) * PICTURE, within(2000L));
            for (Landmark edge :
                frame.track() == 0 ? List.of(block.start(), block.end()) : List.<Landmark>of()) {
              editionsAt
                  .computeIfAbsent(picture(edge), picture -> new HashSet<>())
                  .add(frame.data().get(frame.offset() + frame.length() - 2));
            }
          }
          if (bytes.get(block) == block.layerBytes().stream().mapToLong(Long::longValue).sum()) {
            List<Integer> all =
                IntStream.range((int) picture(block.start()), (int) picture(block.end()))
                    .filter(recorder::has)
                    .boxed()
                    .toList();
            for (int track = 0; track < (recorder.sound ? 2 : 1); track++) {
              int own = track;
              assertThat(
                      frames.stream()
                          .filter(frame -> frame.track() == own)
                          .map(StoredBlocks::number))
                  .as("track %d of %s", track, block)
                  .containsExactlyInAnyOrderElementsOf(all);
            }
          }
        });
    assertThat(editionsAt.values())
        .as("the editions that meet")
        .allMatch(editions -> editions.size() == 1);
    return blocks.size();
  }

  private static long picture(Landmark mark) {
    return Math.round(mark.time().micros() / (double) PICTURE);
  }

  private static int number(Frame frame) {
    return frame.data().getInt(frame.offset() + frame.length() - 6);
  }

  /** Files, and the title itself, may go meanwhile. */
  private static List<Segment> segments(Site site, String path) throws Exception {
    String edition =
        site.query(
            "select coalesce(max(edition::text), 'none') from title where origin = ? and path = ?",
            site.name,
            path);
    File[] files =
        site.node
            .home()
            .resolve("cache")
            .resolve(edition.substring(0, 2))
            .resolve(edition)
            .toFile()
            .listFiles((folder, name) -> name.endsWith(".seg"));
    List<Segment> segments = new ArrayList<>();
    for (File file : Objects.requireNonNullElse(files, new File[0])) {
      try {
        segments.add(Segment.parse(ByteBuffer.wrap(Files.readAllBytes(file.toPath()))));
      } catch (NoSuchFileException dropped) {
        // Its title has changed.
      }
    }
    return segments;
  }
}
