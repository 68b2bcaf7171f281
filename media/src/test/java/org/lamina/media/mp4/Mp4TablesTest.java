package org.lamina.media.mp4;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.lamina.media.mp4.Atom.table;
import static org.lamina.media.mp4.Film.hex;
import static org.lamina.media.mp4.FilmSamples.SECONDS;
import static org.lamina.media.mp4.FilmSamples.assertPlays;
import static org.lamina.media.mp4.FilmSamples.edit;
import static org.lamina.media.mp4.FilmSamples.numbers;
import static org.lamina.media.mp4.FilmSamples.picture;
import static org.lamina.media.mp4.FilmSamples.play;
import static org.lamina.media.mp4.FilmSamples.read;
import static org.lamina.media.mp4.FilmSamples.sound;
import static org.lamina.media.mp4.FilmSamples.track;

import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.media.codec.AccessUnit;
import org.lamina.media.container.OpenMovie;
import org.lamina.media.file.LocalFile;
import org.lamina.media.mp4.FilmSamples.Sample;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.SkippedStart;

/** What the tables and edit lists of a sound file say of its samples. */
class Mp4TablesTest {
  @TempDir Path folder;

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
    assertThat(track(play(movie, 0), 0))
        .isEqualTo(numbers(0, 60).map(FilmSamples::picture).toList());
    assertThat(track(play(movie, 0), 1))
        .isEqualTo(numbers(0, 120).map(FilmSamples::sound).toList());
    assertThat(track(play(movie, 3.5), 0))
        .isEqualTo(numbers(50, 60).map(FilmSamples::picture).toList());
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
  void whereSampleEntriesDifferEachKeyFrameHasItsOwnParameterSets() throws Exception {
    Film film = new Film(SECONDS);
    Atom second = new Film(1).video.get("avc1");
    second.get("avcC").fields = hex("0142c01effe100056742c01edb01000468ce3c80");
    film.video.get("avcC").fields = hex("0142c01effe100056742c01eda01000468ce3c80");
    film.video.get("stsd").children.add(second);
    film.video.replace("stsc", table("stsc", 3, 1, 25, 1, 3, 25, 2, 4, 25, 1));
    OpenMovie movie = read(film.bytes());

    assertThat(movie.units(movie.layered(0, 1), 0))
        .extracting(key -> HexFormat.of().formatHex(key.parts().get(0)))
        .containsExactly("6742c01eda", "6742c01eda", "6742c01edb", "6742c01eda");
    assertThat(movie.units(movie.layered(2.5, 1), 0).get(0).parts().get(0))
        .isEqualTo(hex("6742c01edb"));
  }

  @Test
  void aUnitHasTheConfigurationOfItsSampleEntry() throws Exception {
    Film film = new Film(1);
    film.video.get("avcC").fields = hex("0142c01effe100056742c01eda01000468ce3c80");

    assertThat(read(film.bytes()).units(0, 99))
        .extracting(unit -> unit.configuration().stream().map(HexFormat.of()::formatHex).toList())
        .containsOnly(List.of("6742c01eda", "68ce3c80"), List.of("1188"));
  }
}
