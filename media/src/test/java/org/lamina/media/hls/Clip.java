package org.lamina.media.hls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.container.Containers;
import org.lamina.media.file.LocalFile;
import org.lamina.media.fmp4.Content;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.layering.Layering;
import org.lamina.media.movie.Movie;
import org.lamina.media.outline.MovieBlocks;
import org.lamina.media.segment.LayeredBlock;
import org.lamina.media.time.Landmark;

/** A file that ffmpeg has made, in whole blocks. */
record Clip(Path file, Movie movie, Tracks tracks, List<LayeredBlock> stored) {
  /** Options come after the inputs, which are a test picture and a tone. */
  static Clip of(Path file, int seconds, String options) throws Exception {
    ffmpeg(
        "-f lavfi -i testsrc2=s=160x90:r=25 -f lavfi -i sine=r=48000 -t "
            + seconds
            + " -pix_fmt yuv420p -preset ultrafast "
            + options
            + " "
            + file);
    try (var local = LocalFile.of(file)) {
      Movie movie = Containers.open(local);
      var blocks =
          new MovieBlocks(
              movie,
              local,
              new MovieBlocks.Request(new UUID(1, 2), Landmark.START, false, 4, false),
              segment -> Optional.empty());
      List<LayeredBlock> stored = new ArrayList<>();
      List<Frame> frames = new ArrayList<>();
      for (var chunk = blocks.read(); chunk.isPresent(); chunk = blocks.read()) {
        frames.addAll(chunk.get().frames());
        if (chunk.get().endsBlock()) {
          stored.add(chunk.get().layout().layered(frames));
          frames.clear();
        }
      }
      return new Clip(file, movie, Tracks.of(movie.sdp().tracks()), stored);
    }
  }

  static String ffmpeg(String words) throws Exception {
    Process process =
        new ProcessBuilder(("ffmpeg -v error -nostdin -threads 1 " + words).split(" ", -1))
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  /** Of each decoded picture, or with "a" of each packet of sound. An error fails the test. */
  static List<String> hashes(Path file, String kind) throws Exception {
    String output =
        ffmpeg("-i " + file + " -map 0:" + kind + " -vsync passthrough -c:a copy -f framemd5 -");
    assertThat(output.lines()).allMatch(line -> line.startsWith("#") || line.startsWith("0,"));
    return output
        .lines()
        .filter(line -> line.startsWith("0,"))
        .map(line -> line.split(",", -1)[5].strip())
        .toList();
  }

  BlockFrames frames(int block, int layers) {
    return Layering.merge(stored.get(block).block(), stored.get(block).layers().subList(0, layers));
  }

  Survey survey(KnownBlocks known) throws Refusal {
    return Survey.of(tracks, known, frames(0, 4));
  }

  /** As for a viewer who finds the title cold. */
  SegmentPlan coldPlan() throws Refusal {
    var none = new KnownBlocks(List.of(), List.of());
    return survey(none).plan(movie.sdp().duration(), none, frames(0, 4));
  }

  /** A segment from blocks that have so many layers, or more if it needs those. */
  byte[] segment(SegmentName name, int layers) {
    List<BlockFrames> blocks = new ArrayList<>();
    for (int next = firstBlock(name); ; next++) {
      blocks.add(frames(next, layers));
      var progress =
          SegmentCutter.cut(tracks, name, blocks, Collections.nCopies(blocks.size(), layers));
      if (progress.need() == SegmentCutter.Need.MORE_LAYERS) {
        return segment(name.instead(3, name.entry()), Math.max(3, layers));
      }
      if (progress.need() == SegmentCutter.Need.NOTHING) {
        return bytes(name, progress.fragments());
      }
      assertThat(progress.need()).isEqualTo(SegmentCutter.Need.NEXT_BLOCK);
    }
  }

  /**
   * The same from a fill whose sound is so many frames late, taking each fragment when it is first
   * given.
   */
  byte[] arriving(SegmentName name, int soundLag) {
    List<BlockFrames> blocks = new ArrayList<>();
    List<Fragment> given = new ArrayList<>();
    for (int next = firstBlock(name); ; next++) {
      Block block = stored.get(next).block();
      var growing = new BlockFrames(block.start());
      blocks.add(growing);
      List<Frame> whole = frames(next, 4).frames();
      List<Frame> arrivals =
          IntStream.range(0, whole.size())
              .boxed()
              .sorted(Comparator.comparingInt(i -> i + (whole.get(i).track() == 0 ? 0 : soundLag)))
              .map(whole::get)
              .toList();
      for (int i = 0; i <= arrivals.size(); i++) {
        if (i < arrivals.size()) {
          growing.add(arrivals.get(i));
        } else {
          growing.endAt(block.end());
          growing.close(block.last() ? BlockFrames.State.LAST : BlockFrames.State.COMPLETE);
        }
        var progress =
            SegmentCutter.cut(tracks, name, blocks, Collections.nCopies(blocks.size(), 4));
        if (progress.need() == SegmentCutter.Need.MORE_LAYERS) {
          return arriving(name.instead(3, name.entry()), soundLag);
        }
        progress.fragments().stream().skip(given.size()).toList().forEach(given::add);
        if (progress.need() == SegmentCutter.Need.NOTHING) {
          return bytes(name, given);
        }
      }
    }
  }

  /** A file of an initialization segment and some media segments. */
  Path joined(List<SegmentName> names) throws Exception {
    var out = new ByteArrayOutputStream();
    Presentation.of(tracks, frames(0, 4).frames())
        .initSegment(names.get(0).rendition())
        .ifPresent(out::writeBytes);
    names.forEach(name -> out.writeBytes(segment(name, 4)));
    return Files.write(
        Files.createTempFile(
            file.getParent(), "joined", "." + names.get(0).rendition().kind().extension()),
        out.toByteArray());
  }

  private int firstBlock(SegmentName name) {
    return (int)
            stored.stream()
                .filter(block -> block.block().start().time().micros() <= name.from().latest())
                .count()
        - 1;
  }

  private byte[] bytes(SegmentName name, List<Fragment> fragments) {
    SegmentWriter writer = SegmentWriters.of(tracks, name.rendition());
    List<Content> contents =
        fragments.stream().flatMap(fragment -> writer.write(fragment).stream()).toList();
    var out = ByteBuffer.allocate(contents.stream().mapToInt(Content::size).sum());
    contents.forEach(content -> content.writeTo(out));
    assertThat(out.hasRemaining()).isFalse();
    return out.array();
  }
}
