package org.lamina.media.mp4;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;
import static org.lamina.media.mp4.Atom.raw;
import static org.lamina.media.mp4.Atom.table;
import static org.lamina.media.mp4.Atom.words;
import static org.lamina.media.mp4.Film.hex;
import static org.lamina.media.mp4.FilmSamples.SECONDS;
import static org.lamina.media.mp4.FilmSamples.assertPlays;
import static org.lamina.media.mp4.FilmSamples.edit;
import static org.lamina.media.mp4.FilmSamples.play;
import static org.lamina.media.mp4.FilmSamples.read;
import static org.lamina.media.mp4.FilmSamples.track;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.media.container.OpenMovie;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.mp4.FilmSamples.Sample;
import org.lamina.media.outline.MovieBlocks;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Description;

/** Files with the flaws of real writers, and files that are damaged or cut short. */
class FlawedMp4Test {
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
    Description whole = read(new Film(SECONDS).bytes()).sdp().description();
    for (boolean tablesFirst : new boolean[] {false, true}) {
      Film film = new Film(SECONDS);
      if (tablesFirst) {
        film.moveTablesFirst();
      }
      flaw.accept(film);
      OpenMovie movie = read(film.bytes());
      assertThat(movie.sdp().description()).isEqualTo(whole);
      assertPlays(movie, 0, 0, SECONDS);
      assertPlays(movie, 2.5, 2, SECONDS);
    }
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
            new MovieBlocks.Request(
                new UUID(1, 2), Landmark.at(MediaTime.ofMillis(1500)), true, 2, false);
        var blocks = movie.blocks(request, segment -> Optional.empty());
        blocks.read();
      } catch (UnplayableFile cause) {
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 4999);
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
}
