package org.lamina.media.container;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.lamina.media.codec.AccessUnit;
import org.lamina.media.file.MediaFile;
import org.lamina.media.file.MemoryFile;
import org.lamina.media.frame.Depacketizer;
import org.lamina.media.frame.Frame;
import org.lamina.media.layering.Layering;
import org.lamina.media.movie.Movie;
import org.lamina.media.movie.MovieReader;
import org.lamina.media.outline.MovieBlocks;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.sdp.TitleNotes;
import org.lamina.media.segment.LayeredBlock;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

/** A movie together with its file, as tests read it. */
public record OpenMovie(Movie movie, MediaFile file) {
  public static OpenMovie of(MediaFile file) throws IOException {
    return new OpenMovie(Containers.open(file), file);
  }

  public static OpenMovie of(byte[] bytes) throws IOException {
    return of(new MemoryFile(bytes));
  }

  public Sdp sdp() {
    return movie.sdp();
  }

  /** From the sync sample at or before a position in seconds. */
  public List<AccessUnit> units(double from, int most) throws IOException {
    MovieReader reader = new MovieReader(movie, file);
    reader.seek(reader.syncSampleAt(MediaTime.ofSeconds(from)));
    List<AccessUnit> units = new ArrayList<>();
    for (MovieReader.Sample next; units.size() < most && (next = reader.next()) != null; ) {
      units.add(reader.read(next));
    }
    return units;
  }

  /** The blocks from the one that holds a position in seconds, in their lowest layers. */
  public List<LayeredBlock> layered(double from, int layers) throws IOException {
    MovieBlocks blocks = seek(from, layers);
    List<LayeredBlock> read = new ArrayList<>();
    List<Frame> frames = new ArrayList<>();
    for (var chunk = blocks.read(); chunk.isPresent(); chunk = blocks.read()) {
      frames.addAll(chunk.get().frames());
      if (chunk.get().endsBlock()) {
        assertThat(chunk.get().layout().isWhole()).as("whole").isTrue();
        read.add(chunk.get().layout().layered(frames));
        frames.clear();
      }
    }
    return read;
  }

  public Optional<MovieBlocks.Chunk> firstChunk(double from) throws IOException {
    return seek(from, 4).read();
  }

  private MovieBlocks seek(double from, int layers) throws IOException {
    var request =
        new MovieBlocks.Request(
            new UUID(1, 2), Landmark.at(MediaTime.ofSeconds(from)), true, layers, false);
    return blocks(request, segment -> Optional.empty());
  }

  /** What a viewer of some blocks gets of a track, each unit once. */
  public List<AccessUnit> units(List<LayeredBlock> blocks, int track) {
    Set<Long> seen = new HashSet<>();
    return Depacketizer.units(
        sdp().tracks().get(track),
        blocks.stream()
            .flatMap(block -> Layering.merge(block.block(), block.layers()).frames().stream())
            .filter(frame -> frame.track() == track && seen.add(frame.ticks()))
            .toList());
  }

  public List<String> notes() {
    return TitleNotes.of(sdp());
  }

  public MovieBlocks blocks(MovieBlocks.Request request, MovieBlocks.Cache cache)
      throws IOException {
    return new MovieBlocks(movie, file, request, cache);
  }
}
