package org.lamina.media.mp4;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;
import static org.lamina.media.mp4.Atom.raw;
import static org.lamina.media.mp4.Atom.table;
import static org.lamina.media.mp4.Atom.words;
import static org.lamina.media.mp4.Film.hex;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.media.codec.AccessUnit;
import org.lamina.media.container.OpenMovie;
import org.lamina.media.file.LocalFile;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.outline.MovieBlocks;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.SkippedStart;

class MovieTest {
  private static final int SECONDS = 4;

  @TempDir Path folder;

  private record Sample(int track, long timestamp, int number) {}

  static Stream<Named<Consumer<Film>>> flaws() {
    Stream<Named<Consumer<Film>>> ofAnyBox =
        Stream.of("moov", "trak", "edts", "mdia", "minf", "stbl", "stsd", "avc1", "mp4a")
            .flatMap(
                type ->
                    Stream.of(
                        flaw(type + " ends in 4 zeros", f -> append(f, type, raw(0))),
                        flaw(type + " ends in 8 zeros", f -> append(f, type, raw(0, 0))),
                        flaw(type + " ends in junk", f -> append(f, type, raw(3, -1, 77))),
                        flaw(
                            type + " ends in a long box",
                            f -> append(f, type, raw(999, 0x61626364))),
                        flaw(type + " has 64 bits of size", f -> f.moov.get(type).wide = true)));
    Stream<Named<Consumer<Film>>> ofALastChild =
        Stream.of("moov", "trak", "edts", "mdia", "minf", "dinf", "stbl", "stss", "avc1", "avcC")
            .flatMap(
                type ->
                    Stream.of(
                        flaw(type + " has size 0", f -> f.moov.get(type).size = size -> 0),
                        flaw(type + " is too long", f -> f.moov.get(type).size = size -> 1 << 20)));
    return Stream.of(ofAnyBox, ofALastChild, ofTheLayout(), ofDescriptions(), ofTables())
        .flatMap(flaws -> flaws);
  }

  private static Stream<Named<Consumer<Film>>> ofTheLayout() {
    return Stream.of(
        flaw("no ftyp", f -> f.file.replace("ftyp")),
        flaw("an unknown first box", f -> f.file.get("ftyp").type = "abcd"),
        flaw("junk at the end", f -> f.file.children.add(raw(-1, 5, 6))),
        flaw("zeros at the end", f -> f.file.children.add(raw(new int[99]))),
        flaw("a second moov", f -> f.file.children.add(new Atom("moov"))),
        flaw("a freed moov", f -> f.moov.type = "free"),
        flaw("mdat has 64 bits of size", f -> f.mdat.wide = true),
        flaw("no mvhd", f -> f.moov.replace("mvhd")),
        flaw("no tkhd", f -> f.video.replace("tkhd")),
        flaw("no hdlr", f -> f.audio.replace("hdlr")),
        flaw("a broken udta", f -> append(f, "moov", new Atom("udta", raw(500, 1, 2)))),
        flaw("junk between tracks", f -> f.moov.children.add(2, raw(2, 9, 9))),
        flaw("padding", f -> append(f, "moov", new Atom("free", new byte[500]))),
        flaw("a track 4 bytes too long", f -> f.video.size = size -> size + 4),
        flaw("a track in another", f -> f.video.size = size -> size + f.audio.bytes().length),
        flaw("an empty track", f -> f.moov.children.add(1, new Atom("trak"))),
        flaw("a broken second track", f -> append(f, "moov", broken(new Film(1).audio))),
        flaw("a broken first track", f -> f.moov.children.add(1, broken(new Film(1).video))),
        flaw("mvex and no fragment", f -> append(f, "moov", new Atom("mvex"))));
  }

  private static Stream<Named<Consumer<Film>>> ofDescriptions() {
    return Stream.of(
        flaw("sound of version 1", f -> quickTime(f, 1, 16)),
        flaw("sound of version 2", f -> quickTime(f, 2, 36)),
        flaw("sound of version 1 with no more fields", f -> quickTime(f, 1, 0)),
        flaw("no esds", f -> f.audio.replace("esds")),
        flaw("wrong lengths in esds", f -> f.audio.get("esds").fields[5] = 1),
        flaw("junk before avcC", f -> f.video.get("avc1").children.add(0, raw(0, 0, 7))),
        flaw("junk in avcC", f -> append(f, "avcC", raw(-1))),
        flaw("another name for H.264", f -> f.video.get("avc1").type = "H264"),
        flaw("too many entries counted", f -> f.video.get("stsd").setWord(1, 3)),
        flaw("an unused entry", f -> append(f, "stsd", new Atom("jpeg", new byte[78]))),
        flaw(
            "two like entries",
            f -> {
              append(f, "stsd", new Film(1).video.get("avc1"));
              f.video.replace("stsc", table("stsc", 3, 1, 25, 1, 3, 25, 2));
            }));
  }

  private static Stream<Named<Consumer<Film>>> ofTables() {
    Stream<Named<Consumer<Film>>> counts =
        Stream.of("elst", "stts", "ctts", "stsc", "stco", "stss")
            .map(type -> flaw(type + " counts too many", f -> f.video.get(type).setWord(1, -1)));
    return Stream.concat(
        counts,
        Stream.of(
            flaw("stsz counts too many", f -> f.video.get("stsz").setWord(2, 101)),
            flaw(
                "one size for all",
                f -> f.video.replace("stsz", new Atom("stsz", words(0, 9, 100)))),
            flaw("sizes of 4 bits", f -> compact(f, 4, "99".repeat(50))),
            flaw("sizes of 16 bits", f -> compact(f, 16, "0009".repeat(100))),
            flaw("offsets of 64 bits", f -> f.video.replace("stco", table("co64", 2, new int[8]))),
            flaw("too few durations", f -> f.video.replace("stts", table("stts", 2, 9, 512, 0, 1))),
            flaw("too many durations", f -> f.video.replace("stts", table("stts", 2, 900, 512))),
            flaw("a chunk too many", f -> f.video.replace("stco", table("stco", 1, new int[5]))),
            flaw("chunks from 0", f -> f.video.replace("stsc", table("stsc", 3, 0, 25, 0))),
            flaw("an empty run", f -> f.video.replace("stsc", table("stsc", 3, 1, 25, 1, 4, 0, 1))),
            flaw("keys from 0", f -> f.video.replace("stss", table("stss", 1, 0, 25, 50, 75))),
            flaw("a key twice", f -> f.video.replace("stss", table("stss", 1, 1, 26, 26, 51, 999))),
            flaw(
                "an empty table first", f -> f.video.get("stbl").children.add(0, table("stsc", 3))),
            flaw("edits that adjoin", f -> edit(f, 1000, 1024, 1 << 16, 3000, 13_824, 1 << 16)),
            flaw("an edit of no length", f -> edit(f, 4000, 1024, 1 << 16, 0, 0, 1 << 16))));
  }

  @ParameterizedTest
  @MethodSource("flaws")
  void aFlawChangesNothing(Consumer<Film> flaw) throws Exception {
    String sdp = read(new Film(SECONDS).bytes()).sdp().description().toString();
    for (boolean tablesFirst : new boolean[] {false, true}) {
      Film film = new Film(SECONDS);
      if (tablesFirst) {
        film.moveTablesFirst();
      }
      flaw.accept(film);
      OpenMovie movie = read(film.bytes());
      assertThat(movie.sdp().description()).hasToString(sdp);
      assertPlays(movie, 0, 0, SECONDS);
      assertPlays(movie, 2.5, 2, SECONDS);
    }
  }

  @Test
  void theDescriptionHasTheFilesParameters() throws Exception {
    assertThat(read(new Film(SECONDS).bytes()).sdp().description().toString())
        .contains(
            "H264/90000",
            "profile-level-id=42c01e;sprop-parameter-sets=Z0LAHg==,aM48gA==;",
            "MPEG4-GENERIC/48000/1",
            "config=1188;");
  }

  @Test
  void aTrackWithNoSamplesIsLeftOut() throws Exception {
    Film film = new Film(SECONDS);
    film.audio.replace("stsz", new Atom("stsz", words(0, 0, 0)));
    film.audio.replace("stco", table("stco", 1));
    assertThat(read(film.bytes()).sdp().tracks())
        .extracting(track -> track.kind())
        .containsOnly("video");
  }

  @Test
  void aStepBackInTimeIsMadeUpFor() throws Exception {
    Film film = new Film(SECONDS);
    film.video.replace("stts", table("stts", 2, 1, 1024, 1, -512, 1, 1024, 97, 512));
    assertThat(track(play(read(film.bytes()), 0), 0))
        .extracting(Sample::timestamp)
        .startsWith(0L, 7200L, 7207L, 10_800L, 14_400L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"stco", "stsz"})
  void aTableThatLacksSecondsOfSamplesIsDamaged(String type) {
    Film film = new Film(SECONDS);
    film.video.get(type).setWord(type.equals("stsz") ? 2 : 1, 2);
    assertThatThrownBy(() -> read(film.bytes())).hasMessage("its tables are damaged");
  }

  @Test
  void aTrimmedFileStartsAtTheFirstKeyFrameInsideItsEdit() throws Exception {
    OpenMovie movie = read(trimmed(1400, 2600).bytes());

    assertThat(SkippedStart.of(movie.sdp().description())).isEqualTo(MediaTime.ofMillis(600));
    assertThat(movie.sdp().duration()).isEqualTo(MediaTime.ofSeconds(2));
    assertThat(track(play(movie, 0), 0))
        .isEqualTo(numbers(50, 100).map(n -> new Sample(0, 3600L * (n - 50), n)).toList());
    assertThat(track(play(movie, 0), 1))
        .isEqualTo(numbers(100, 200).map(n -> new Sample(1, 960L * (n - 100), n)).toList());
    assertThat(play(movie, 0.5)).isEqualTo(play(movie, 0));
    assertThat(track(play(movie, 1.5), 0).get(0)).isEqualTo(new Sample(0, 90_000, 75));
  }

  @Test
  void whatAnEditCutsOffTheEndIsNotPlayed() throws Exception {
    OpenMovie movie = read(trimmed(0, 2400).bytes());

    assertThat(SkippedStart.of(movie.sdp().description())).isEqualTo(MediaTime.ZERO);
    assertThat(movie.sdp().duration()).isEqualTo(MediaTime.ofMillis(2400));
    assertThat(track(play(movie, 0), 0)).isEqualTo(numbers(0, 60).map(MovieTest::picture).toList());
    assertThat(track(play(movie, 0), 1)).isEqualTo(numbers(0, 120).map(MovieTest::sound).toList());
    assertThat(track(play(movie, 3.5), 0))
        .isEqualTo(numbers(50, 60).map(MovieTest::picture).toList());
  }

  @Test
  void anEditWithNoKeyFrameIsRefused() {
    assertThatThrownBy(() -> read(trimmed(1200, 600).bytes()))
        .hasMessageContaining("hides the key frame");
  }

  private static Film trimmed(int fromMillis, int millis) {
    Film film = new Film(SECONDS);
    edit(film, millis, 1024 + fromMillis * 128 / 10, 1 << 16);
    film.audio.children.add(
        1, new Atom("edts", table("elst", 3, millis, fromMillis * 48, 1 << 16)));
    return film;
  }

  @Test
  void editsThatLeapAreRefused() {
    Film film = new Film(SECONDS);
    edit(film, 1000, 1024, 1 << 16, 1000, 40_000, 1 << 16);
    assertThatThrownBy(() -> read(film.bytes())).hasMessageContaining("joins several pieces");
  }

  /** Zeros in the last bytes of a table or of a frame cannot be told from their content. */
  @ParameterizedTest
  @ValueSource(strings = {"tables last", "tables first", "moov of size 0", "user data last"})
  void aFileThatIsCutAnywhereIsRefusedUnlessAllItsFootageIsThere(String layout) throws Exception {
    Film film = new Film(2);
    switch (layout) {
      case "tables first" -> film.moveTablesFirst();
      case "moov of size 0" -> film.moov.size = size -> 0;
      case "user data last" -> append(film, "moov", new Atom("udta", words(1, 2, 3, 4, 5, 6)));
      default -> {}
    }
    byte[] whole = film.bytes();
    int udta = new String(whole, ISO_8859_1).indexOf("udta");
    int needed = udta < 0 ? whole.length : udta - 4;
    for (int length = 0; length < whole.length; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      if (length >= needed) {
        assertPlays(read(cut), 0, 0, 2);
      } else {
        assertThatThrownBy(() -> read(cut), "cut at %d", length).hasMessageContaining("cut short");
      }
      if (length < needed - 13) {
        assertThatThrownBy(() -> read(Arrays.copyOf(cut, whole.length)), "zeros from %d", length)
            .isInstanceOf(UnplayableFile.class);
      }
    }
  }

  @Test
  void damagedTablesAreRefusedOrPlayedAndCauseNoFault() throws Exception {
    Film film = new Film(2);
    byte[] whole = film.bytes();
    int tables = film.moov.bytes().length;
    Random random = new Random(7);
    int refused = 0;
    for (int i = 0; i < 5000; i++) {
      byte[] damaged = whole.clone();
      for (int bytes = 0; bytes < 3; bytes++) {
        damaged[whole.length - 1 - random.nextInt(tables)] =
            (byte) (random.nextBoolean() ? random.nextInt(3) - 1 : random.nextInt());
      }
      try {
        OpenMovie movie = read(damaged);
        movie.units(1.5, 1000);
        var request =
            new MovieBlocks.Request(new UUID(1, 2), Landmark.at(MediaTime.ofMillis(1500)), true, 2);
        var blocks = movie.blocks(request, (segment, bytes) -> Optional.empty());
        blocks.read();
      } catch (UnplayableFile cause) {
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 4999);
  }

  /** Thirty hours take the pictures' times past 32 bits. */
  @ParameterizedTest
  @ValueSource(ints = {3, 30})
  void aLongFilmTakesLittleMemoryAndIsSoughtExactly(int hours) throws Exception {
    int seconds = hours * 3600;
    OpenMovie movie = read(new Film(seconds).bytes());
    assertThat(movie.sdp().duration()).isEqualTo(MediaTime.ofSeconds(seconds));
    assertThat(movie.movie().heapBytes()).isLessThan(50_000 * hours / 3);
    for (int second : new int[] {163, 164, 165, 5000, seconds / 2, seconds - 1}) {
      List<Sample> first = play(movie, second + 0.5, 8);
      assertThat(track(first, 0).get(0)).isEqualTo(picture(second * Film.PICTURES));
      assertThat(track(first, 1).get(0)).isEqualTo(sound(second * Film.SOUNDS - 2));
    }
  }

  /** The second table is the first less a picture, as writers that need no edit list give it. */
  @ParameterizedTest
  @ValueSource(ints = {512, 0})
  void compositionOffsetsReorderThePictures(int base) throws Exception {
    Film film = new Film(1);
    film.video.replace("ctts", table("ctts", 2, 1, base, 1, base + 1024, 2, base - 512, 21, base));
    edit(film, 1000, base, 1 << 16);
    OpenMovie movie = read(film.bytes());

    assertThat(track(play(movie, 0), 0))
        .extracting(Sample::timestamp)
        .startsWith(0L, 10_800L, 3600L, 7200L, 14_400L);
    assertThat(movie.units(0, 99).stream().filter(unit -> unit.track().isVideo()))
        .extracting(unit -> unit.decodeTicks() + base * 3600L / 512)
        .startsWith(0L, 3600L, 7200L, 10_800L, 14_400L);
  }

  @Test
  void anEmptyEditDelaysItsTrack() throws Exception {
    Film film = new Film(SECONDS);
    edit(film, 500, -1, 1 << 16, 4000, 1024, 1 << 16);
    OpenMovie movie = read(film.bytes());

    assertThat(movie.sdp().duration()).isEqualTo(MediaTime.ofMillis(4500));
    assertThat(track(play(movie, 0), 0).get(0)).isEqualTo(new Sample(0, 45_000, 0));
    assertThat(track(play(movie, 0), 1).get(0)).isEqualTo(sound(0));
    assertThat(track(play(movie, 2), 0).get(0)).isEqualTo(new Sample(0, 135_000, 25));
  }

  @Test
  void chunksMayHoldDifferentNumbersOfSamples() throws Exception {
    Film film = new Film(2);
    film.video.replace("stsc", table("stsc", 3, 1, 10, 1, 3, 5, 1, 4, 25, 1));
    film.video.replace("stco", table("stco", 1, new int[4]));
    ByteBuffer file = ByteBuffer.wrap(film.bytes());
    int rows = new String(file.array(), ISO_8859_1).indexOf("stco") + 12;
    int first = file.getInt(rows);
    int secondSecond = file.getInt(rows + 4);
    file.putInt(rows + 4, first + 10 * 9)
        .putInt(rows + 8, first + 20 * 9)
        .putInt(rows + 12, secondSecond);

    assertPlays(read(file.array()), 0, 0, 2);
    assertPlays(read(file.array()), 1.5, 1, 2);
  }

  @Test
  void samplesMayLieBeyondFourGigabytes() throws Exception {
    Film film = new Film(SECONDS);
    film.moveTablesFirst();
    film.video.replace("stco", table("co64", 2, new int[2 * SECONDS]));
    byte[] near = film.bytes();
    int rows = new String(near, ISO_8859_1).indexOf("co64") + 12;
    ByteBuffer tables = ByteBuffer.wrap(near.clone());
    for (int i = 0; i < SECONDS; i++) {
      tables
          .put((int) tables.getLong(rows + 8 * i), new byte[9 * Film.PICTURES])
          .putInt(rows + 8 * i, 1);
    }
    Path path = folder.resolve("sparse.mp4");
    try (FileChannel file =
        FileChannel.open(
            path,
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.WRITE,
            StandardOpenOption.SPARSE)) {
      file.write(tables, 0);
      file.write(ByteBuffer.wrap(near), 1L << 32);
    }

    try (var file = LocalFile.of(path)) {
      assertPlays(OpenMovie.of(file), 2.5, 2, SECONDS);
    }
  }

  @Test
  void aSeekStartsAtASampleOfTheSyncTable() throws Exception {
    Film film = new Film(SECONDS);
    film.video.replace("stss", table("stss", 1, 1, 76));
    OpenMovie movie = read(film.bytes());

    assertPlays(movie, 2.99, 0, SECONDS);
    assertPlays(movie, 3, 3, SECONDS);
    assertThat(
            movie.units(0, 999).stream()
                .filter(unit -> unit.track().isVideo() && unit.randomAccess()))
        .extracting(AccessUnit::ticks)
        .containsExactly(0L, 270_000L);
  }

  @Test
  void withNoSyncTableASeekStartsAtAnySample() throws Exception {
    Film film = new Film(SECONDS);
    film.video.replace("stss");

    assertThat(track(play(read(film.bytes()), 2.5), 0).get(0)).isEqualTo(picture(62));
  }

  @Test
  void aUnitHasTheConfigurationOfItsSampleEntry() throws Exception {
    Film film = new Film(1);
    film.video.get("avcC").fields = hex("0142c01effe100056742c01eda01000468ce3c80");

    assertThat(read(film.bytes()).units(0, 99))
        .extracting(unit -> unit.configuration().stream().map(HexFormat.of()::formatHex).toList())
        .containsOnly(List.of("6742c01eda", "68ce3c80"), List.of("1188"));
  }

  /** Sound starts 50 ms before the key frame. */
  private static void assertPlays(OpenMovie movie, double from, int key, int seconds)
      throws Exception {
    List<Sample> samples = play(movie, from);
    assertThat(track(samples, 0))
        .isEqualTo(
            numbers(key * Film.PICTURES, seconds * Film.PICTURES).map(MovieTest::picture).toList());
    assertThat(track(samples, 1))
        .isEqualTo(
            numbers(key * Film.SOUNDS - 2, seconds * Film.SOUNDS).map(MovieTest::sound).toList());
  }

  private static Stream<Integer> numbers(int from, int to) {
    return Stream.iterate(Math.max(0, from), number -> number < to, number -> number + 1);
  }

  private static Sample picture(int number) {
    return new Sample(0, 3600L * number, number);
  }

  private static Sample sound(int number) {
    return new Sample(1, 960L * number, number);
  }

  private static List<Sample> play(OpenMovie movie, double from) throws IOException {
    return play(movie, from, Integer.MAX_VALUE);
  }

  private static List<Sample> play(OpenMovie movie, double from, int most) throws IOException {
    return movie.units(from, most).stream().map(MovieTest::sample).toList();
  }

  private static Sample sample(AccessUnit unit) {
    byte[] part = unit.parts().get(0);
    return new Sample(
        unit.track().isVideo() ? 0 : 1,
        unit.ticks(),
        ByteBuffer.wrap(part).getInt(part.length - 4) & 0xffffff);
  }

  private static List<Sample> track(List<Sample> samples, int track) {
    return samples.stream().filter(sample -> sample.track == track).toList();
  }

  private static OpenMovie read(byte[] bytes) throws IOException {
    return OpenMovie.of(bytes);
  }

  private static Named<Consumer<Film>> flaw(String name, Consumer<Film> flaw) {
    return named(name, flaw);
  }

  private static void append(Film film, String type, Atom more) {
    film.moov.get(type).children.add(more);
  }

  private static Atom broken(Atom track) {
    track.replace("stsc", raw(1, 2, 3));
    return track;
  }

  private static void quickTime(Film film, int version, int moreFields) {
    Atom entry = film.audio.get("mp4a");
    entry.setWord(2, version << 16);
    entry.fields = Arrays.copyOf(entry.fields, entry.fields.length + moreFields);
    Atom tag = new Atom("mp4a", words(0));
    entry.children.set(
        0, new Atom("wave", new Atom("frma", hex("6d703461")), tag, entry.get("esds"), raw(8, 0)));
  }

  private static void compact(Film film, int bits, String sizes) {
    film.video.replace("stsz", new Atom("stz2", words(0, bits, 100), new Atom("", hex(sizes))));
  }

  private static void edit(Film film, int... rows) {
    film.video.replace("elst", table("elst", 3, rows));
  }
}
