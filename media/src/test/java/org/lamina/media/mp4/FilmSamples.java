package org.lamina.media.mp4;

import static org.assertj.core.api.Assertions.assertThat;
import static org.lamina.media.mp4.Atom.table;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.lamina.media.codec.AccessUnit;
import org.lamina.media.container.OpenMovie;

/** Reads a {@link Film} back as the numbers of its samples. */
final class FilmSamples {
  static final int SECONDS = 4;

  private FilmSamples() {}

  record Sample(int track, long timestamp, int number) {}

  /** Sound starts 50 ms before the key frame. */
  static void assertPlays(OpenMovie movie, double from, int key, int seconds) throws Exception {
    List<Sample> samples = play(movie, from);
    assertThat(track(samples, 0))
        .isEqualTo(
            numbers(key * Film.PICTURES, seconds * Film.PICTURES)
                .map(FilmSamples::picture)
                .toList());
    assertThat(track(samples, 1))
        .isEqualTo(
            numbers(key * Film.SOUNDS - 2, seconds * Film.SOUNDS).map(FilmSamples::sound).toList());
  }

  static Stream<Integer> numbers(int from, int to) {
    return Stream.iterate(Math.max(0, from), number -> number < to, number -> number + 1);
  }

  static Sample picture(int number) {
    return new Sample(0, 3600L * number, number);
  }

  static Sample sound(int number) {
    return new Sample(1, 960L * number, number);
  }

  static List<Sample> play(OpenMovie movie, double from) throws IOException {
    return play(movie, from, Integer.MAX_VALUE);
  }

  static List<Sample> play(OpenMovie movie, double from, int most) throws IOException {
    return movie.units(from, most).stream().map(FilmSamples::sample).toList();
  }

  private static Sample sample(AccessUnit unit) {
    byte[] part = unit.parts().get(0);
    return new Sample(
        unit.track().isVideo() ? 0 : 1,
        unit.ticks(),
        ByteBuffer.wrap(part).getInt(part.length - 4) & 0xffffff);
  }

  static List<Sample> track(List<Sample> samples, int track) {
    return samples.stream().filter(sample -> sample.track == track).toList();
  }

  static OpenMovie read(byte[] bytes) throws IOException {
    return OpenMovie.of(bytes);
  }

  static void edit(Film film, int... rows) {
    film.video.replace("elst", table("elst", 3, rows));
  }
}
