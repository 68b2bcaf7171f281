package org.lamina.adapter.fuzz;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.lamina.media.codec.AccessUnit;
import org.lamina.media.codec.Cue;
import org.lamina.media.container.Ffmpeg;
import org.lamina.media.container.OpenMovie;
import org.lamina.media.file.SavedText;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.frame.Depacketizer;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Packetizer;
import org.lamina.media.subtitle.CueList;
import org.lamina.media.subtitle.PlainText;

/** What the parsers of media files and subtitles must do with any bytes, and their seeds. */
final class FileParsers {
  static final List<String> NAMES = List.of("mp4", "matroska", "ts", "sound", "subtitles");

  private static final int MAX_SAMPLES = 300;
  private static final String SOURCES =
      "-f lavfi -i color=s=16x16:r=2:d=3 -f lavfi -i sine=r=8000:d=0.3 -i text.srt ";
  private static final String H264 =
      "-c:v libx264 -preset ultrafast -g 2 -bsf:v filter_units=remove_types=6 -b:a 8k ";
  private static final String SUBTITLES =
      "1\n00:00:00,100 --> 00:00:02,500\n<i>a</i> &amp; {\\an8}b\n\n00:01.0 --> 00:02.0 line:1\nc\n";

  private static final Map<String, List<String>> RECIPES =
      Map.of(
          "mp4",
          List.of(
              H264 + "-c:a aac -c:s mov_text a.mp4",
              H264 + "-c:a pcm_mulaw a.mov",
              H264 + "-c:a libopus -c:s mov_text -movflags frag_keyframe+empty_moov a.mp4",
              H264 + "-c:a aac -movflags frag_keyframe+dash+global_sidx a.mp4"),
          "matroska",
          List.of(
              H264 + "-c:a libmp3lame -c:s ass a.mkv",
              "-c:v libvpx-vp9 -error-resilient 1 -c:a libopus -b:a 8k -live 1 a.webm",
              "-c:v libaom-av1 -cpu-used 8 -an a.webm"),
          "ts",
          List.of(
              H264 + "-c:a aac -pat_period 9 -sdt_period 9 a.ts",
              H264 + "-c:a libopus -t 1 -mpegts_m2ts_mode 1 a.ts"),
          "sound",
          List.of(
              "-vn -b:a 8k a.mp3",
              "-vn -q:a 9 a.mp3",
              "-vn -b:a 8k a.aac",
              "-vn -b:a 8k -page_duration 100000 a.opus",
              "-t 0.1 a.wav"));

  private FileParsers() {}

  static List<byte[]> seeds(String parser) throws IOException {
    if (parser.equals("subtitles")) {
      return List.of(SUBTITLES.getBytes(UTF_8), SUBTITLES.getBytes(UTF_16));
    }
    Path folder = Files.createTempDirectory("seeds");
    try {
      Files.writeString(folder.resolve("text.srt"), SUBTITLES);
      List<byte[]> seeds = new ArrayList<>();
      for (String recipe : RECIPES.get(parser)) {
        seeds.add(Files.readAllBytes(new Ffmpeg(folder).make(SOURCES + recipe)));
      }
      return seeds;
    } finally {
      try (Stream<Path> made = Files.list(folder)) {
        for (Path file : made.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
  }

  /** A file is refused with a cause, or gives frames from its start and after a seek. */
  static void parse(String parser, byte[] bytes) {
    if (parser.equals("subtitles")) {
      subtitles(new String(bytes, SavedText.charsetOf(bytes, null)));
      return;
    }
    try {
      OpenMovie movie = OpenMovie.of(bytes);
      assertThat(movie.notes()).doesNotContain("");
      for (AccessUnit unit : movie.units(0, MAX_SAMPLES)) {
        Frame frame = Packetizer.frame(0, unit, List.of());
        assertThat(frame.packets()).allMatch(packet -> packet.array().length <= 0xffff);
        Depacketizer.units(unit.track(), List.of(frame)).forEach(AccessUnit::configuration);
      }
      movie.firstChunk(movie.sdp().duration().seconds() * 0.8);
    } catch (UnplayableFile refused) {
      assertThat(refused.getMessage()).isNotBlank();
    } catch (IOException unexpected) {
      throw new UncheckedIOException(unexpected);
    }
  }

  private static void subtitles(String text) {
    for (Cue cue : CueList.parse(text).cues()) {
      assertThat(cue.end()).isGreaterThan(cue.start());
      assertThat(cue.text()).isNotEmpty().doesNotContain("\n\n", "\r");
    }
    assertThat(PlainText.ofAss(text)).doesNotContain("\n\n", "\r");
  }
}
