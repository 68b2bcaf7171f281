package org.lamina.media.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.media.codec.AccessUnit;
import org.lamina.media.file.MemoryFile;
import org.lamina.media.movie.SampleScanner;

/** Files that were edited, joined or interrupted. */
class IrregularFilesTest {
  private static final String SOUND = "-f lavfi -i sine=f=440:b=3:r=48000:d=7 ";

  @TempDir Path folder;

  @Test
  void anMp3WithAVariableBitRateIsReadOnlyAsFarAsItIsPlayed() throws IOException {
    byte[] bytes = make(SOUND + "-q:a 4 one.mp3", "-stream_loop 99 -i one.mp3 -c copy a.mp3");
    var file = new MemoryFile(bytes);

    OpenMovie movie = OpenMovie.of(file);
    movie.units(5, 50);
    assertThat(file.bytesRead()).isLessThan(file.size() / 10);

    AccessUnit far = movie.units(600, 1).get(0);
    long before = file.bytesRead();
    movie.units(500, 1);
    assertThat(file.bytesRead() - before).as("counted once").isLessThan(file.size() / 10);

    List<AccessUnit> all = OpenMovie.of(bytes).units(0, Integer.MAX_VALUE);
    assertThat(movie.sdp().duration().micros()).isEqualTo(24_000L * all.size());
    assertThat(far.ticks()).isEqualTo(600 * 90_000);
    assertThat(far.parts().get(0)).isEqualTo(all.get(25_000).parts().get(0));
  }

  @Test
  void anMp3ThatIsJoinedOrCutIsNotTakenAtItsWord() throws IOException {
    byte[] one = make(SOUND + "-q:a 4 a.mp3");

    assertThat(seconds(joined(one, one))).isBetween(14.0, 14.2);
    assertThat(seconds(Arrays.copyOf(one, one.length / 2))).isBetween(3.0, 4.0);
    assertThat(OpenMovie.of(Arrays.copyOf(one, one.length / 2)).notes())
        .contains(SampleScanner.CUT_SHORT);
  }

  @Test
  void aWaveFileGoesOnPastASizeThatItsRecorderDidNotUpdateButNotIntoItsTags() throws IOException {
    byte[] tag = joined("LIST\0\20\0\0".getBytes(ISO_8859_1), new byte[4096]);
    assertThat(seconds(joined(make(SOUND + "-rf64 always a.wav"), tag))).isEqualTo(7);
    byte[] wave = make(SOUND + "a.wav");
    assertThat(seconds(joined(wave, tag))).isEqualTo(7);

    ByteBuffer.wrap(wave).order(ByteOrder.LITTLE_ENDIAN).putInt(indexOf(wave, "data") + 4, 96_000);
    assertThat(seconds(wave)).isEqualTo(7);
  }

  @Test
  void soundInOggKeepsItsTimeAfterAPause() throws IOException {
    OpenMovie movie =
        OpenMovie.of(
            make(
                SOUND + "one.opus",
                "-i one.opus -c copy -bsf:a setts=ts=TS+96000*gt(N\\,150) a.opus"));

    List<AccessUnit> all = movie.units(0, 1000);
    assertThat(movie.sdp().duration().seconds()).isBetween(8.95, 9.1);
    assertThat(all.get(all.size() - 1).ticks() / 48_000.0).isBetween(8.95, 9.1);
  }

  /** As mkvpropedit leaves a file whose tracks have outgrown their place. */
  @Test
  void matroskasTracksAreFoundThroughASecondSeekHead() throws IOException {
    byte[] file = make(SOUND + "-c:a aac -live 1 a.mka");
    int body = indexOf(file, element(0x18538067)) + 12;
    int clusters = indexOf(file, element(0x1f43b675));
    int tracks = new String(file, 0, clusters, ISO_8859_1).lastIndexOf(element(0x1654ae6b));
    int headLength = seekHead(0, 0).length;
    int second = headLength + file.length - clusters;

    byte[] edited =
        joined(
            Arrays.copyOf(file, body),
            seekHead(0x114d9b74, second),
            Arrays.copyOfRange(file, clusters, file.length),
            seekHead(0x1654ae6b, second + headLength),
            Arrays.copyOfRange(file, tracks, clusters));

    assertThat(seconds(edited)).isEqualTo(seconds(file));
  }

  @Test
  void aLongTransportStreamPlaysAfterAShortOneThatWasPutBeforeIt() throws IOException {
    byte[] opening = make(Ffmpeg.SOURCES + Ffmpeg.H264 + "-an a.ts");
    byte[] rest = make("-stream_loop 39 -i a.ts -c copy b.ts");

    assertThat(seconds(joined(opening, rest)) - seconds(rest)).isBetween(6.9, 7.4);
  }

  @Test
  void soundThatChangesInTheMidstOfATransportStreamIsNamedAndThePicturesGoOn() throws IOException {
    byte[] mono = make(Ffmpeg.SOURCES + Ffmpeg.H264 + "-c:a aac a.ts");
    byte[] stereo = make("-i a.ts -c:v copy -c:a aac -ac 2 b.ts");

    OpenMovie movie = OpenMovie.of(joined(mono, stereo, mono));

    assertThat(movie.notes()).singleElement().asString().contains("The sound changes");
    assertThat(movie.units(movie.layered(0, 4), 0)).hasSize(3 * 140);
    assertThat(movie.firstChunk(11).orElseThrow().damaged()).as("reported by a fill").isPositive();
  }

  private byte[] make(String... steps) throws IOException {
    Path last = folder;
    for (String step : steps) {
      last = new Ffmpeg(folder).make(step);
    }
    return Files.readAllBytes(last);
  }

  private static String element(int id) {
    return new String(ByteBuffer.allocate(4).putInt(id).array(), ISO_8859_1);
  }

  private static byte[] seekHead(int id, int position) {
    return HexFormat.of().parseHex("114d9b74914dbb8e53ab84%08x53ac84%08x".formatted(id, position));
  }

  private static double seconds(byte[] file) throws IOException {
    return OpenMovie.of(file).sdp().duration().seconds();
  }

  private static int indexOf(byte[] file, String letters) {
    return new String(file, ISO_8859_1).indexOf(letters);
  }

  private static byte[] joined(byte[]... pieces) {
    var all = ByteBuffer.allocate(Stream.of(pieces).mapToInt(piece -> piece.length).sum());
    Stream.of(pieces).forEach(all::put);
    return all.array();
  }
}
