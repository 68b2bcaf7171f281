package org.lamina.media.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.media.codec.AccessUnit;
import org.lamina.media.codec.Cue;
import org.lamina.media.file.MemoryFile;
import org.lamina.media.movie.SampleScanner;
import org.lamina.media.segment.LayeredBlock;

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
    assertThat(movie.firstChunk(11).orElseThrow().damaged()).as("named, and not damaged").isZero();
    OpenMovie unprobed = OpenMovie.of(MemoryFile.remote(joined(mono, stereo, mono)));
    assertThat(unprobed.firstChunk(11).orElseThrow().damage()).contains("its sound changes");
  }

  /** The longer files are probed, and not scanned. */
  @ParameterizedTest
  @CsvSource({
    "0, -mpegts_pmt_start_pid 0x500 -mpegts_start_pid 0x300",
    "3, -mpegts_pmt_start_pid 0x500 -mpegts_start_pid 0x300 -mpegts_service_id 7",
    "3, -map 0:a -map 0:v",
    "3, -streamid 1:0x200"
  })
  void transportStreamsWithOtherPidsPlayOneAfterAnother(int loops, String pids) throws IOException {
    make(Ffmpeg.SOURCES + Ffmpeg.H264 + "-c:a aac a.mp4");
    byte[] first = make("-stream_loop " + loops + " -i a.mp4 -c copy a.ts");
    byte[] second = make("-i a.ts -c copy " + pids + " b.ts");

    OpenMovie one = OpenMovie.of(first);
    OpenMovie all = OpenMovie.of(joined(first, second, first));

    assertThat(all.notes()).isEmpty();
    for (int track = 0; track < 2; track++) {
      List<Integer> own = hashes(one, track);
      assertThat(hashes(all, track))
          .isEqualTo(Stream.of(own, own, own).flatMap(List::stream).toList());
    }
  }

  @Test
  void soundThatOnlyALaterTransportStreamHasIsNamed() throws IOException {
    byte[] second = make(Ffmpeg.SOURCES + Ffmpeg.H264 + "-c:a aac a.ts");

    OpenMovie movie = OpenMovie.of(joined(make("-i a.ts -c copy -an b.ts"), second));

    assertThat(movie.notes()).singleElement().asString().contains("A later part", "left out");
    assertThat(hashes(movie, 0)).hasSize(280);
  }

  @Test
  void aShortStepBackBetweenTwoProbesIsFound() throws IOException {
    make(Ffmpeg.SOURCES + Ffmpeg.H264 + "-an a.mp4");
    byte[] whole = make("-stream_loop 39 -i a.mp4 -c copy a.ts");
    int joint = whole.length / 188 * 53 / 100 * 188;
    int back = whole.length / 188 / 40 * 188;

    byte[] repeating =
        joined(Arrays.copyOf(whole, joint), Arrays.copyOfRange(whole, joint - back, whole.length));

    assertThat(hashes(OpenMovie.of(repeating), 0)).hasSizeBetween(41 * 140 - 10, 41 * 140 + 10);
  }

  @Test
  void aShortChangeOfSoundAloneIsNamedOrEndsTheViewing() throws IOException {
    byte[] mono = make(SOUND + "-c:a aac a.ts", "-stream_loop 19 -i a.ts -c copy b.ts");
    byte[] stereo = make("-i a.ts -t 0.5 -c:a aac -ac 2 c.ts");
    byte[] file = joined(mono, stereo, mono, mono);

    assertThat(OpenMovie.of(file).notes()).singleElement().asString().contains("The sound changes");
    OpenMovie remote = OpenMovie.of(MemoryFile.remote(file));
    assertThatThrownBy(() -> hashes(remote, 0)).hasMessageContaining("the sound changes");
  }

  @Test
  void soundThatStartsLateIsPlayed() throws IOException {
    make(Ffmpeg.SOURCES + Ffmpeg.H264 + "-c:a aac a.mp4");
    byte[] file =
        make("-stream_loop 2 -i a.mp4 -itsoffset 14 -i a.mp4 -map 0:v -map 1:a -c copy a.ts");

    assertThat(hashes(OpenMovie.of(file), 1)).hasSizeBetween(325, 335);
    assertThat(hashes(OpenMovie.of(MemoryFile.remote(file)), 1)).hasSizeBetween(325, 335);
  }

  @Test
  void programsMayShareThePidOfTheirMaps() throws IOException {
    byte[] file = make(Ffmpeg.SOURCES + Ffmpeg.H264 + "-c:a aac -program st=0 -program st=1 a.ts");
    ByteBuffer bytes = ByteBuffer.wrap(file);
    for (int at = 0; at < file.length; at += 188) {
      int pid = bytes.getShort(at + 1) & 0x1fff;
      if (pid == 0x1001) {
        file[at + 2] = 0;
      } else if (pid == 0) {
        file[at + 20] = 0;
        int sum = -1;
        for (int bit = 8 * (at + 5); bit < 8 * (at + 21); bit++) {
          sum = (sum << 1) ^ ((sum ^ (file[bit / 8] << (24 + bit % 8))) < 0 ? 0x04c11db7 : 0);
        }
        bytes.putInt(at + 21, sum);
      }
    }

    OpenMovie movie = OpenMovie.of(file);

    assertThat(movie.notes()).singleElement().asString().contains("2 programs");
    assertThat(hashes(movie, 0)).hasSize(140);
  }

  /** Nothing lists the subtitles of a live Matroska file, so a late block never has this one. */
  @ParameterizedTest
  @CsvSource({
    "-c:s srt a.mkv, 1",
    "-c:s mov_text -movflags frag_keyframe+empty_moov b.mp4, 1",
    "-c:s srt -live 1 a.mkv, 0"
  })
  void aBlockHasTheSameSubtitlesWhereverItsFillBegan(String output, int showing)
      throws IOException {
    Files.writeString(folder.resolve("a.srt"), "1\n00:00:02,000 --> 00:00:50,000\nLong\n");
    make(Ffmpeg.SOURCES + Ffmpeg.H264 + "-an a.mp4");
    OpenMovie movie = OpenMovie.of(make("-stream_loop 7 -i a.mp4 -i a.srt -c:v copy " + output));

    List<LayeredBlock> all = movie.layered(0, 4);
    List<LayeredBlock> late = movie.layered(40, 4);

    assertThat(cues(movie, late))
        .isEqualTo(cues(movie, all.subList(all.size() - late.size(), all.size())));
    assertThat(cues(movie, late).stream().distinct()).hasSize(showing);
  }

  @Test
  void webVttInMp4IsPlainText() throws IOException {
    String room = "x".repeat(23);
    Files.writeString(folder.resolve("a.srt"), "1\n00:00:02,000 --> 00:00:04,000\n" + room + "\n");
    byte[] file = make(SOUND + "-i a.srt -c:a aac -c:s mov_text a.mp4");
    ByteBuffer.wrap(file)
        .put(indexOf(file, "tx3g"), "wvtt".getBytes(ISO_8859_1))
        .put(indexOf(file, room) - 2, "\0\0\0\31vttc\0\0\0\21payl<b>Hi</b>".getBytes(ISO_8859_1));

    OpenMovie movie = OpenMovie.of(file);

    assertThat(cues(movie, movie.layered(0, 4))).containsOnly(new Cue(2_000_000, 4_000_000, "Hi"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-c:a aac -c:v mjpeg a.mka",
        "-c:a aac -c:v png a.mka",
        "-c:a aac -c:v mjpeg a.mp4",
        "-c:a aac -c:v mjpeg -disposition:v attached_pic a.m4a",
        "-c:v png a.mp3"
      })
  void aCoverRefusesNoSound(String output) throws IOException {
    OpenMovie movie =
        OpenMovie.of(make(SOUND + "-f lavfi -i testsrc2=s=64x64:r=1:d=1 -map 0 -map 1 " + output));

    assertThat(movie.sdp().tracks()).hasSize(1);
    assertThat(hashes(movie, 0)).hasSizeGreaterThan(290);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.mkv", "a.mp4"})
  void aFilmOfJpegPicturesIsNoCover(String name) throws IOException {
    byte[] file = make(Ffmpeg.SOURCES + "-t 1 -c:a aac -c:v mjpeg " + name);

    assertThatThrownBy(() -> OpenMovie.of(file)).hasMessageContaining("its video");
  }

  /**
   * OBS finishes a file by hiding its fragments' tables in one {@code mdat}, and adding plain ones.
   */
  @Test
  void aHybridMp4PlaysBeforeAndAfterItIsFinished() throws IOException {
    byte[] plain =
        make(Ffmpeg.SOURCES + Ffmpeg.H264 + "-c:a aac -use_editlist 0 -moov_size 20000 a.mp4");
    byte[] fragments =
        make(
            "-i a.mp4 -c copy -movflags frag_keyframe+empty_moov+default_base_moof+negative_cts_offsets+skip_trailer b.mp4");
    int at = indexOf(plain, "moov") - 4;
    byte[] tables = Arrays.copyOfRange(plain, at, at + ByteBuffer.wrap(plain).getInt(at));
    int header = indexOf(fragments, "moov") - 4;
    byte[] crashed =
        joined(
            Arrays.copyOf(fragments, header),
            "\0\0\0\20free\0\0\0\0\0\0\0\0".getBytes(ISO_8859_1),
            Arrays.copyOfRange(fragments, header, fragments.length));
    byte[] finished = joined(plain, tables);
    ByteBuffer.wrap(finished)
        .position(at)
        .putInt(plain.length - at)
        .put("mdat".getBytes(ISO_8859_1))
        .putLong(0)
        .put(fragments, header, 19_000);

    for (byte[] file : List.of(finished, crashed, joined(crashed, tables))) {
      for (int track = 0; track < 2; track++) {
        assertThat(hashes(OpenMovie.of(file), track)).isEqualTo(hashes(OpenMovie.of(plain), track));
      }
    }
  }

  private static List<Cue> cues(OpenMovie movie, List<LayeredBlock> blocks) {
    return movie.units(blocks, 1).stream().map(Cue::of).flatMap(Optional::stream).toList();
  }

  /** Of each frame of a track. */
  private static List<Integer> hashes(OpenMovie movie, int track) throws IOException {
    return movie.units(0, Integer.MAX_VALUE).stream()
        .filter(unit -> unit.track().equals(movie.sdp().tracks().get(track)))
        .map(unit -> Arrays.deepHashCode(unit.parts().toArray()))
        .toList();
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
