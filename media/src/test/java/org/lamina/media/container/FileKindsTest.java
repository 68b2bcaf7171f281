package org.lamina.media.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.media.codec.AccessUnit;
import org.lamina.media.codec.VideoParameters;
import org.lamina.media.file.LocalFile;
import org.lamina.media.file.MemoryFile;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.layering.Layering;
import org.lamina.media.movie.SampleScanner;
import org.lamina.media.sdp.Track;
import org.lamina.media.segment.LayeredBlock;

/** Each kind of file, as ffmpeg writes it, through blocks and back to what ffmpeg reads in it. */
class FileKindsTest {
  private static final String AV1 = "-c:v libaom-av1 -cpu-used 8 -usage realtime -g 30 ";
  private static final String VP9 = "-c:v libvpx-vp9 -deadline realtime -cpu-used 8 -g 30 ";
  private static final String COPY = "-i source.mp4 -c copy ";
  private static final String PICTURES = "-i source.mp4 -c:v copy ";
  private static final String SOUND = "-i source.mp4 -vn ";

  @TempDir static Path shared;
  @TempDir Path folder;

  private Ffmpeg ffmpeg;

  @BeforeAll
  static void encode() throws IOException {
    new Ffmpeg(shared).make(Ffmpeg.SOURCES + Ffmpeg.H264 + "-c:a aac -use_editlist 0 source.mp4");
  }

  @BeforeEach
  void copy() throws IOException {
    ffmpeg = new Ffmpeg(folder);
    Files.copy(shared.resolve("source.mp4"), folder.resolve("source.mp4"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        COPY + "-movflags frag_keyframe+empty_moov a.mp4",
        COPY + "-movflags frag_keyframe a.mp4",
        COPY
            + "-movflags frag_keyframe+empty_moov+separate_moof+omit_tfhd_offset+skip_trailer a.mp4",
        COPY + "-movflags frag_keyframe+dash+global_sidx+delay_moov+negative_cts_offsets a.mp4",
        COPY + "-frag_duration 300000 -movflags empty_moov a.mp4",
        COPY + "a.ismv",
        COPY + "-output_ts_offset -3 -avoid_negative_ts disabled a.mkv",
        COPY + "-output_ts_offset 4000000 a.mkv",
        COPY + "a.mkv",
        COPY + "-live 1 a.mkv",
        COPY + "a.ts",
        COPY + "-output_ts_offset 95440 a.ts",
        COPY + "-mpegts_m2ts_mode 1 -an a.m2ts",
        PICTURES + "-c:a libmp3lame -ar 44100 a.mkv",
        PICTURES + "-c:a mp2 a.ts",
        PICTURES + "-c:a libopus a.ts",
        PICTURES + "-c:a libopus -ac 6 a.mkv",
        PICTURES + "-c:a libmp3lame -use_editlist 0 a.mp4",
        PICTURES + "-c:a pcm_s16le -ac 2 a.mov",
        PICTURES + "-c:a pcm_s24le -movflags frag_keyframe+empty_moov a.mov",
        PICTURES + "-c:a pcm_s24be -ar 96000 a.mov",
        PICTURES + "-c:a pcm_alaw -ar 8000 a.mov",
        PICTURES + "-c:a pcm_mulaw -ar 8000 a.mkv",
        PICTURES + "-c:a pcm_s24le -ac 2 a.mkv",
        "-i source.mp4 -c:v libx265 -preset ultrafast -x265-params keyint=30:log-level=error -c:a copy a.ts",
        "-i source.mp4 -c:v mpeg4 -bf 2 -g 30 -c:a copy a.mkv",
        "-i source.mp4 " + VP9 + "-c:a libopus a.webm",
        "-i source.mp4 " + VP9 + "-c:a libopus -use_editlist 0 a.mp4",
        "-i source.mp4 " + AV1 + "-c:a libopus a.webm",
        SOUND + "-c copy a.m4a",
        SOUND + "-c copy a.mka",
        SOUND + "-c copy a.ts",
        SOUND + "-c copy a.aac",
        SOUND + "-c copy -write_id3v2 1 a.aac",
        SOUND + "-b:a 320k -ar 44100 a.mp3",
        SOUND + "-q:a 4 a.mp3",
        SOUND + "-b:a 256k a.opus",
        SOUND + "-q:a 4 -write_xing 0 a.mp3",
        SOUND + "-rf64 always a.wav",
        SOUND + "-ac 2 a.wav",
        SOUND + "-c:a pcm_u8 a.wav",
      })
  void allPicturesAndSoundComeBackAndASeekGivesTheSameBlocks(String recipe) throws IOException {
    Path file = ffmpeg.make(recipe);
    OpenMovie movie = OpenMovie.of(Files.readAllBytes(file));

    assertThat(movie.sdp().duration().seconds()).isBetween(6.95, 7.3);
    assertThat(movie.notes())
        .noneMatch(note -> note.contains("left out") || note.contains("cut short"));
    assertThat(movie.sdp().tracks())
        .hasSize(recipe.contains("-vn") || recipe.contains("-an") ? 1 : 2);
    assertPlays(movie, file);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"-movflags frag_keyframe+empty_moov a.mp4", "-live 1 a.mkv", "a.mkv", "a.ts"})
  void aRecordingThatIsCutShortPlaysAsFarAsItGoes(String output) throws IOException {
    Path file = ffmpeg.make(COPY + output);
    byte[] whole = Files.readAllBytes(file);
    List<String> all = ffmpeg.pictures(file);
    byte[] cut = Arrays.copyOf(whole, whole.length * 3 / 4 / 188 * 188 + 100);

    OpenMovie movie = OpenMovie.of(cut);
    List<String> played = ffmpeg.pictures(movie.units(movie.layered(0, 4), 0));
    assertThat(played)
        .hasSizeBetween(95, 115)
        .isSubsetOf(all)
        .startsWith(all.subList(0, played.size() - 3).toArray(String[]::new));
    assertThat(movie.sdp().duration().seconds()).isBetween(4.7, 6.0);
    assertThat(movie.notes()).contains(SampleScanner.CUT_SHORT);
    assertThat(OpenMovie.of(Arrays.copyOf(cut, cut.length + 100_000)).sdp().duration().seconds())
        .as("with zeros after it")
        .isBetween(4.7, 6.0);
  }

  @Test
  void aRecordingThatGrowsIsRefused() throws IOException {
    Path file = ffmpeg.make(COPY + "-live 1 a.mkv");
    try (var seen = LocalFile.of(file)) {
      Files.write(file, new byte[1], StandardOpenOption.APPEND);
      assertThatThrownBy(() -> Containers.open(seen))
          .hasMessage("it is still being recorded or copied");
    }
  }

  /** The longer one is probed, and not scanned. */
  @ParameterizedTest
  @ValueSource(ints = {2, 9})
  void transportStreamsThatAreJoinedPlayOneAfterAnother(int copies) throws IOException {
    Path one = ffmpeg.make(COPY + "a.ts");
    var joined = new ByteArrayOutputStream();
    for (int i = 0; i < copies; i++) {
      joined.writeBytes(Files.readAllBytes(one));
    }
    OpenMovie movie = OpenMovie.of(joined.toByteArray());

    assertThat(movie.sdp().duration().seconds()).isBetween(7.0 * copies, 7.4 * copies);
    assertThat(ffmpeg.pictures(movie.units(movie.layered(0, 4), 0)))
        .isEqualTo(
            Collections.nCopies(copies, ffmpeg.pictures(one)).stream()
                .flatMap(List::stream)
                .toList());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-movflags frag_keyframe+empty_moov a.mp4",
        "-movflags frag_keyframe+empty_moov+skip_trailer a.mp4",
        "a.mkv",
        "-live 1 a.mkv",
        "-output_ts_offset 95000 a.ts"
      })
  void littleOfALongFileIsReadToOpenItAndToSeek(String output) throws IOException {
    var file = new MemoryFile(Files.readAllBytes(ffmpeg.make("-stream_loop 149 " + COPY + output)));
    OpenMovie movie = OpenMovie.of(file);
    AccessUnit first =
        movie.units(800, 50).stream()
            .filter(unit -> unit.track().isVideo())
            .findFirst()
            .orElseThrow();

    assertThat(movie.sdp().duration().seconds()).isBetween(1050.0, 1075.0);
    assertThat(first.randomAccess()).isTrue();
    assertThat(first.ticks() / 90_000.0).isBetween(798.3, 800.0);
    assertThat(file.bytesRead()).isLessThan(Math.min(file.size() / 10, 2 << 20));
  }

  @ParameterizedTest
  @CsvSource({
    "ac3, a.mp4, ac-3",
    "flac, a.mkv, A_FLAC",
    "ac3, a.ts, AC-3",
    "pcm_f32le, a.mov, fl32"
  })
  void otherSoundIsNamedAndRefusesNoPictures(String codec, String name, String called)
      throws IOException {
    Path file = ffmpeg.make(PICTURES + "-c:a " + codec + " " + name);
    OpenMovie movie = OpenMovie.of(Files.readAllBytes(file));

    assertThat(movie.sdp().tracks()).hasSize(1);
    assertThat(movie.notes()).singleElement().asString().contains("left out", called);
    assertPlays(movie, file);
  }

  @ParameterizedTest
  @CsvSource({
    "-c:v mpeg2video a.ts, MPEG-2",
    "-c:v libvpx -an a.webm, V_VP8",
    "-vn -c:a flac a.mka, A_FLAC"
  })
  void aFileWithNothingThatPlaysIsRefusedWithItsFormat(String output, String called)
      throws IOException {
    byte[] file = Files.readAllBytes(ffmpeg.make("-i source.mp4 -t 0.3 " + output));
    assertThatThrownBy(() -> OpenMovie.of(file))
        .isInstanceOf(UnplayableFile.class)
        .hasMessageContaining(called);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        VP9
            + "-b:v 300k -error-resilient 1 -ts-parameters ts_number_layers=3:ts_target_bitrate=100,200,300:ts_rate_decimator=4,2,1:ts_periodicity=4:ts_layer_id=0,2,1,2:ts_layering_mode=3 a.webm",
        "-c:v libsvtav1 -preset 12 -g 32 a.mp4"
      })
  void theTopTemporalLayerIsALayerAndTheOthersDecodeWithoutIt(String output) throws IOException {
    Path file = ffmpeg.make("-i source.mp4 -an " + output);
    OpenMovie movie = OpenMovie.of(Files.readAllBytes(file));
    List<String> all = ffmpeg.pictures(file);

    assertPlays(movie, file);
    assertThat(ffmpeg.pictures(movie.units(movie.layered(0, 3), 0)))
        .hasSizeBetween(all.size() / 2 - 5, all.size() * 4 / 5)
        .isSubsetOf(all);
    for (int layers = 1; layers < 3; layers++) {
      assertThat(ffmpeg.pictures(movie.units(movie.layered(0, layers), 0)))
          .isNotEmpty()
          .isSubsetOf(all);
    }
    VideoParameters stream = VideoParameters.of(movie.units(0, 1).get(0));
    assertThat(List.of(stream.width(), stream.height())).containsExactly(160, 90);
    assertThat(stream.codecs()).isIn("vp09.00.10.08", "av01.0.00M.08");
  }

  private void assertPlays(OpenMovie movie, Path file) throws IOException {
    List<LayeredBlock> blocks = movie.layered(0, 4);
    for (int index = 0; index < movie.sdp().tracks().size(); index++) {
      Track track = movie.sdp().tracks().get(index);
      List<AccessUnit> units = movie.units(blocks, index);
      if (track.isVideo()) {
        assertThat(ffmpeg.pictures(units))
            .hasSizeGreaterThanOrEqualTo(140)
            .isEqualTo(ffmpeg.pictures(file));
      } else {
        var sound = new ByteArrayOutputStream();
        units.forEach(unit -> unit.parts().forEach(sound::writeBytes));
        assertThat(ByteBuffer.wrap(sound.toByteArray()))
            .isEqualTo(ByteBuffer.wrap(ffmpeg.sound(file, track.encoding())));
        assertThat(units.stream().map(AccessUnit::ticks).toList()).isSorted();
        assertThat(track.micros(units.get(units.size() - 1).ticks()))
            .isBetween(6_900_000L, 7_200_000L);
      }
    }
    assertThat(blocks).hasSizeGreaterThanOrEqualTo(3);
    for (int i = 1; i < blocks.size(); i++) {
      assertThat(contents(movie.layered(blocks.get(i).block().start().time().seconds() + 0.03, 4)))
          .isEqualTo(contents(blocks.subList(i, blocks.size())));
    }
  }

  private static List<List<Object>> contents(List<LayeredBlock> blocks) {
    return blocks.stream()
        .flatMap(
            block ->
                block.layers().stream()
                    .flatMap(List::stream)
                    .map(Layering.Entry::frame)
                    .map(
                        frame ->
                            List.<Object>of(
                                block.block().start(),
                                frame.track(),
                                frame.ticks(),
                                frame.role(),
                                frame.fingerprint())))
        .toList();
  }
}
