package org.lamina.media.mp4;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;
import static org.lamina.media.mp4.Atom.table;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lamina.media.block.Block;
import org.lamina.media.block.SegmentId;
import org.lamina.media.codec.AccessUnit;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.container.OpenMovie;
import org.lamina.media.file.AnnouncedFile;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Packetizer;
import org.lamina.media.frame.Tracks;
import org.lamina.media.layering.Layering;
import org.lamina.media.outline.MovieBlocks;
import org.lamina.media.rtp.RtpInfo;
import org.lamina.media.segment.LayeredBlock;
import org.lamina.media.segment.Segment;
import org.lamina.media.segment.SegmentFormat;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.media.timeline.BlockBuilder;
import org.lamina.media.timeline.PlayClaim;
import org.lamina.media.timeline.Take;
import org.lamina.media.timeline.TitleEvidence;

class MovieBlocksTest {
  private static final UUID EDITION = new UUID(1, 2);
  private static final int SECONDS = 9;
  private static final int PICTURE_BYTES = 3000;

  @TempDir Path folder;

  private final Map<SegmentId, Segment> cache = new HashMap<>();

  static Stream<Named<Consumer<Film>>> shapes() {
    return Stream.of(
        named("pictures and sound", film -> {}),
        named("only pictures", film -> film.moov.children.remove(film.audio)),
        named("only sound", film -> film.moov.children.remove(film.video)),
        named(
            "a sync table that lacks key frames",
            film -> film.video.replace("stss", table("stss", 1, 1, 176))),
        named("no sync table", film -> film.video.replace("stss")),
        named(
            "pictures that begin late",
            film ->
                film.video.replace(
                    "elst", table("elst", 3, 2500, -1, 1 << 16, 9000, 1024, 1 << 16))),
        named("GOPs of 3 s", film -> changeHeaders(film, n -> n % 25 == 0 && n % 75 != 0, 0x419a)),
        named("samples with no picture", film -> changeHeaders(film, n -> n % 25 == 24, 0x0cff)),
        named("a new parameter set in a GOP", film -> changeHeaders(film, n -> n == 3, 0x68ce)));
  }

  /** Caches hold blocks of files whose packets took the same way as an origin's. */
  @ParameterizedTest
  @MethodSource("shapes")
  void blocksAreCutAndLayeredAsAnOriginsAre(Consumer<Film> shape) throws Exception {
    OpenMovie movie = movie(shape);
    Tracks tracks = Tracks.of(movie.sdp().tracks());
    var blocks = new Take.Blocks();
    var zero = new RtpInfo("", 0, 0);
    var claim = new PlayClaim(MediaTime.ZERO, MediaTime.ZERO, Map.of(0, zero, 1, zero));
    var builder =
        new BlockBuilder(
            tracks,
            claim,
            Landmark.START,
            movie.sdp().duration(),
            false,
            TitleEvidence.NONE,
            blocks);
    for (AccessUnit unit : movie.units(0, Integer.MAX_VALUE)) {
      Packetizer.packets(unit)
          .forEach(packet -> builder.packet(tracks.all().indexOf(unit.track()), packet, false));
    }
    builder.finish(true);

    List<LayeredBlock> expected =
        blocks.cuts.stream().map(cut -> LayeredBlock.of(EDITION, tracks, cut.footage())).toList();
    assertThat(expected).hasSizeGreaterThan(2);
    List<LayeredBlock> read = read(movie, Landmark.START, false, 4);
    assertThat(read)
        .map(LayeredBlock::block)
        .isEqualTo(expected.stream().map(LayeredBlock::block).toList());
    assertThat(contents(read)).isEqualTo(contents(expected));
  }

  /** Only the parameter sets before key frames differ, which a seek cannot know to be in force. */
  @ParameterizedTest
  @MethodSource("shapes")
  void aBlockIsTheSameWhereverTheReadingBegan(Consumer<Film> shape) throws Exception {
    OpenMovie movie = movie(shape);
    List<LayeredBlock> all = read(movie, Landmark.START, false, 4);

    for (int i = 1; i < all.size(); i++) {
      Landmark start = all.get(i).block().start();
      Landmark inside = Landmark.at(start.time().plus(MediaTime.ofMillis(30)));
      Landmark line = Landmark.at(new MediaTime(SlotGrid.line(all.get(i).block().id().number())));
      List<List<Object>> rest = contents(all.subList(i, all.size()));
      assertThat(contents(read(movie, start, false, 4))).isEqualTo(rest);
      assertThat(contents(read(movie, inside, true, 4))).isEqualTo(rest);
      assertThat(contents(read(movie, line, false, 4))).isEqualTo(rest);
    }
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void fewerLayersGiveTheSameSegments(Consumer<Film> shape) throws Exception {
    OpenMovie movie = movie(shape);
    Map<SegmentId, ByteBuffer> all = files(read(movie, Landmark.START, false, 4));

    for (int layers = 3; layers > 0; layers--) {
      int top = layers;
      all.keySet().removeIf(segment -> segment.layer() == top);
      assertThat(files(read(movie, Landmark.START, false, layers))).isEqualTo(all);
    }
  }

  @Test
  void aReadingThatAddsLayersToTheCachesAgreesWithThemWhereverItBegan() throws Exception {
    OpenMovie movie = movie(film -> {});
    List<LayeredBlock> all = read(movie, Landmark.START, false, 4);
    for (var file : files(read(movie, Landmark.START, false, 1)).entrySet()) {
      cache.put(file.getKey(), Segment.parse(file.getValue()));
    }

    assertThat(files(read(movie, all.get(2).block().start(), false, 4)))
        .isEqualTo(files(all.subList(2, all.size())));
  }

  @Test
  void aSeeksFirstChunkHasTheKeyFrameBeforeItsPosition() throws Exception {
    OpenMovie movie = OpenMovie.of(new Film(4, 50_000).bytes());
    var request =
        new MovieBlocks.Request(EDITION, Landmark.at(MediaTime.ofSeconds(3.1)), true, 4, false);

    var blocks = movie.blocks(request, segment -> Optional.ofNullable(cache.get(segment)));
    MovieBlocks.Chunk first = blocks.read().orElseThrow();

    assertThat(first.endsBlock()).isFalse();
    assertThat(first.frames())
        .filteredOn(frame -> frame.role() == FrameRole.KEY)
        .extracting(Frame::time)
        .containsExactly(2_000_000L, 3_000_000L);
  }

  @Test
  void soundLongAfterTheLastPictureComesInSmallChunks() throws Exception {
    Film film = new Film(1000);
    film.video.replace("elst", table("elst", 3, 1000, 1024, 1 << 16));
    OpenMovie movie = OpenMovie.of(film.bytes());
    var request = new MovieBlocks.Request(EDITION, Landmark.START, false, 4, false);
    List<Integer> chunkBytes = new ArrayList<>();
    var blocks = movie.blocks(request, segment -> Optional.empty());
    for (var chunk = blocks.read(); chunk.isPresent(); chunk = blocks.read()) {
      assertThat(chunk.get().start()).isEqualTo(Landmark.START);
      chunkBytes.add(chunk.get().frames().stream().mapToInt(Frame::length).sum());
    }
    assertThat(chunkBytes).hasSizeGreaterThan(1).allMatch(bytes -> bytes < 530_000);
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void aRemoteFileGivesTheSameSegments(Consumer<Film> shape) throws Exception {
    OpenMovie local = movie(shape);
    Landmark second = read(local, Landmark.START, false, 4).get(1).block().start();
    for (int layers = 1; layers <= 4; layers++) {
      for (Landmark from : List.of(Landmark.START, second)) {
        var remote = new OpenMovie(local.movie(), new AnnouncedFile(local.file()));
        assertThat(files(read(remote, from, false, layers)))
            .isEqualTo(files(read(local, from, false, layers)));
      }
    }
  }

  @Test
  void aRemoteFileIsAskedInBatchesAndOnlyForMissingLayers() throws Exception {
    OpenMovie local = movie(film -> {});
    var base = new AnnouncedFile(local.file());
    for (var file :
        files(read(new OpenMovie(local.movie(), base), Landmark.START, false, 1)).entrySet()) {
      cache.put(file.getKey(), Segment.parse(file.getValue()));
    }
    var rest = new AnnouncedFile(local.file());
    read(new OpenMovie(local.movie(), rest), Landmark.START, false, 4);

    int headsSoundAndTables = SECONDS * 2000;
    assertThat(base.bytes()).isLessThan(SECONDS * PICTURE_BYTES + headsSoundAndTables);
    assertThat(rest.bytes()).isLessThan(SECONDS * 24 * PICTURE_BYTES + headsSoundAndTables);
    int blocksAndTables = 5 + 11;
    assertThat(List.of(base, rest)).allMatch(file -> file.roundTrips() <= blocksAndTables);
  }

  @Test
  void aLongRemoteBlockBeginsBeforeItsEndIsFetched() throws Exception {
    Film film = new Film(SECONDS, 50_000);
    for (int second = 1; second < SECONDS; second++) {
      ByteBuffer.wrap(film.mdat.fields)
          .putShort(second * (film.mdat.fields.length / SECONDS) + 4, (short) 0x419a);
    }
    OpenMovie local = OpenMovie.of(film.bytes());
    var remote = new AnnouncedFile(local.file());
    var request = new MovieBlocks.Request(EDITION, Landmark.START, true, 4, false);

    MovieBlocks.Chunk first =
        new MovieBlocks(local.movie(), remote, request, none -> Optional.empty())
            .read()
            .orElseThrow();

    assertThat(first.frames()).anyMatch(frame -> frame.role() == FrameRole.KEY);
    assertThat(remote.bytes()).isLessThan(400_000);
    assertThat(files(read(new OpenMovie(local.movie(), remote), Landmark.START, false, 4)))
        .isEqualTo(files(read(local, Landmark.START, false, 4)));
  }

  @Test
  void aDamagedSampleIsLeftOutOfItsBlock() throws Exception {
    OpenMovie damaged =
        movie(film -> ByteBuffer.wrap(film.mdat.fields).putInt(2 * PICTURE_BYTES, 1 << 30));
    var request = new MovieBlocks.Request(EDITION, Landmark.START, false, 4, false);

    assertThat(damaged.blocks(request, none -> Optional.empty()).read().orElseThrow().damaged())
        .isOne();
    assertThat(contents(read(damaged, Landmark.START, false, 4)))
        .hasSize(contents(read(movie(film -> {}), Landmark.START, false, 4)).size() - 1);
  }

  @Test
  void aStillPictureMayHaveHoursOfSound() throws Exception {
    Film film = new Film(8200);
    film.video.replace("elst", table("elst", 3, 40, 1024, 1 << 16));

    List<LayeredBlock> blocks = read(OpenMovie.of(film.bytes()), Landmark.START, false, 1);

    assertThat(blocks).hasSize(1);
    assertThat(blocks.get(0).layers().get(0).size()).isEqualTo(1 + 8200 * Film.SOUNDS);
  }

  @Test
  void aMovieWithNoKeyFrameHasNoWholeBlock() throws Exception {
    OpenMovie movie = movie(film -> changeHeaders(film, n -> true, 0x419a));
    var request = new MovieBlocks.Request(EDITION, Landmark.START, false, 4, false);

    var blocks = movie.blocks(request, segment -> Optional.ofNullable(cache.get(segment)));
    assertThat(blocks.read().orElseThrow().layout().isWhole()).isFalse();
    assertThat(read(movie, Landmark.at(MediaTime.ofSeconds(5)), true, 4)).isEmpty();
  }

  private static void changeHeaders(Film film, IntPredicate pictures, int twoBytes) {
    int secondBytes = film.mdat.fields.length / SECONDS;
    IntStream.range(0, SECONDS * Film.PICTURES)
        .filter(pictures)
        .map(n -> n / Film.PICTURES * secondBytes + n % Film.PICTURES * PICTURE_BYTES + 4)
        .forEach(at -> ByteBuffer.wrap(film.mdat.fields).putShort(at, (short) twoBytes));
  }

  private OpenMovie movie(Consumer<Film> shape) throws Exception {
    Film film = new Film(SECONDS, PICTURE_BYTES);
    shape.accept(film);
    return OpenMovie.of(film.bytes());
  }

  private List<LayeredBlock> read(OpenMovie movie, Landmark from, boolean seek, int layers)
      throws Exception {
    List<LayeredBlock> read = new ArrayList<>();
    List<Frame> frames = new ArrayList<>();
    var request = new MovieBlocks.Request(EDITION, from, seek, layers, false);
    var blocks = movie.blocks(request, segment -> Optional.ofNullable(cache.get(segment)));
    for (var chunk = blocks.read(); chunk.isPresent(); chunk = blocks.read()) {
      frames.addAll(chunk.get().frames());
      if (chunk.get().endsBlock()) {
        assertThat(chunk.get().layout().isWhole()).isTrue();
        read.add(chunk.get().layout().layered(frames));
        frames.clear();
      }
    }
    return read;
  }

  /** Each block's bounds, and each frame with its place in the layers. */
  private static List<List<Object>> contents(List<LayeredBlock> blocks) {
    List<List<Object>> contents = new ArrayList<>();
    for (LayeredBlock layered : blocks) {
      Block block = layered.block();
      contents.add(List.of(block.id(), block.start(), block.end(), block.last()));
      for (int layer = 0; layer < layered.layers().size(); layer++) {
        for (Layering.Entry entry : layered.layers().get(layer)) {
          Frame frame = entry.frame();
          contents.add(
              List.of(
                  layer,
                  entry.ordinal(),
                  frame.track(),
                  frame.ticks(),
                  frame.role(),
                  frame.fingerprint()));
        }
      }
    }
    return contents;
  }

  private Map<SegmentId, ByteBuffer> files(List<LayeredBlock> blocks) throws IOException {
    Map<SegmentId, ByteBuffer> files = new HashMap<>();
    for (LayeredBlock layered : blocks) {
      for (int layer = 0; layer < layered.layers().size(); layer++) {
        Path path = Files.write(folder.resolve("a.seg"), new byte[0]);
        try (FileChannel file = FileChannel.open(path, StandardOpenOption.WRITE)) {
          SegmentFormat.write(layered.block(), layer, layered.layers().get(layer), file);
        }
        files.put(layered.block().segment(layer), ByteBuffer.wrap(Files.readAllBytes(path)));
      }
    }
    return files;
  }
}
