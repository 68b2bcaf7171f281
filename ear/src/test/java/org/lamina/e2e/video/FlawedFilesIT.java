package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lamina.e2e.Browser;
import org.lamina.e2e.Node;
import org.lamina.media.title.TitleName;
import org.lamina.node.planner.catalog.CachedTitle;

/** Files of the library that ffmpeg plays in spite of their boxes, or their length. */
class FlawedFilesIT {
  private static final String TABLES = "moov trak mdia minf stbl";

  /** Each takes a file whose tables come last, as text with a character for each byte. */
  private static final Map<String, UnaryOperator<String>> FLAWS =
      Map.of(
          "terminator", file -> append(file, TABLES + " stsd avc1", "\0\0\0\0"),
          "stray-bytes", file -> append(append(file, TABLES, "\0\0\0\3junk"), "moov", "xyz"),
          "long-child", file -> append(file, TABLES + " stsd avc1", "\0\0\1\0junk"),
          "long-moov", file -> set(file, "moov", -4, 1 << 20),
          "open-udta", file -> set(file, "udta", -4, 0),
          "broken-udta", file -> set(file, "udta", 4, 5),
          "no-ftyp", file -> file.replaceFirst("ftyp", "junk") + "trailing junk",
          "empty-track", file -> append(file, "moov", "\0\0\0\10trak"));

  private Node node;
  private Path folder;

  @BeforeEach
  void makeAFolderOfThisTestsOwn() throws Exception {
    node = Node.shared();
    folder = Files.createTempDirectory(node.home().resolve("library"), "flawed");
  }

  @Test
  void aFlawedFilePlaysAsFfmpegPlaysIt() throws Exception {
    Path lecture = Clips.folder().resolve("lecture.mp4");
    List<String> names = new ArrayList<>();
    // At this rate QuickTime's sound description has version 2, and otherwise version 1.
    make("fast-sound.mov", "-i", lecture.toString(), "-t", "1", "-c:v", "copy", "-ar", "96000");
    names.add("fast-sound.mov");
    for (String type : List.of(".mp4", ".mov")) {
      Path sound = make("sound" + type, "-i", lecture.toString(), "-t", "1", "-c", "copy");
      for (var flaw : FLAWS.entrySet()) {
        String flawed = flaw.getValue().apply(Files.readString(sound, ISO_8859_1));
        Files.writeString(folder.resolve(flaw.getKey() + type), flawed, ISO_8859_1);
        names.add(flaw.getKey() + type);
      }
    }
    Together.forEach(
        names,
        name -> {
          Ffmpeg file = Ffmpeg.read(List.of("-i", folder.resolve(name).toString()));
          Ffmpeg played = Ffmpeg.play(url(name), "tcp");
          assertThat(played.pictures()).isNotEmpty().isEqualTo(file.pictures());
          // A file's first audio packet comes before its start, and only primes the decoder.
          assertThat(played.audio()).isEqualTo(file.audio().subList(1, file.audio().size()));
        });
  }

  @Test
  void picturesThatAnEditListHidesAreNeverShown() throws Exception {
    Together.forEach(
        List.of("bframes=0", "open-gop=1"),
        shape -> {
          String name = shape.substring(0, 4) + ".mp4";
          Path whole =
              make(
                  "whole-" + name,
                  "-f",
                  "lavfi",
                  "-i",
                  "testsrc2=size=96x54:rate=25",
                  "-f",
                  "lavfi",
                  "-i",
                  "sine=r=48000",
                  "-t",
                  "10",
                  "-x264-params",
                  "keyint=125:scenecut=0:b-adapt=0:" + shape);
          make(name, "-ss", "3", "-i", whole.toString(), "-t", "5", "-c", "copy");
          List<String> all = Ffmpeg.read(List.of("-i", whole.toString())).pictures();
          Ffmpeg played = Ffmpeg.play(url(name), "tcp");

          // The key frame at 5 s is the first inside the edit, which has 3 s more.
          assertThat(played.pictures())
              .startsWith(all.subList(125, 195).toArray(String[]::new))
              .isSubsetOf(Ffmpeg.read(List.of("-i", folder.resolve(name).toString())).pictures());
          assertThat(played.audio().size()).isBetween(138, 143);
          // Whoever starts at the key frame of an open GOP is told of references to the one before.
          assertThat(played.errors().lines().filter(line -> !line.contains("mmco"))).isEmpty();
        });
    Browser.asAdmin(
        node,
        browser -> {
          browser.open(
              "/title.xhtml?id="
                  + CachedTitle.idOf(new TitleName("library", folder.getFileName() + "/bfra.mp4")));

          browser.sees("starts at the first key frame inside the edit, 2 s later");
        });
  }

  @Test
  void aFileOfThreeHoursPlaysFromAnyPlace() throws Exception {
    String source = "testsrc2=size=32x32:rate=25:duration=10";
    Path piece = make("piece.mp4", "-f", "lavfi", "-i", source, "-g", "25", "-sc_threshold", "0");
    make("long.mp4", "-stream_loop", "1079", "-i", piece.toString(), "-c", "copy");
    try (Player expected = new Player(url("piece.mp4"));
        Player player = new Player(url("long.mp4"))) {
      assertThat(player.sdp()).contains("a=range:npt=0-10800\r\n");
      List<Long> last = prints(expected.play("npt=9.5-").toEnd());
      Recording end = player.play("npt=10799.5-").toEnd();
      assertThat(end.start()).isEqualTo(10_799);
      assertThat(prints(end)).hasSize(25).isEqualTo(last);
      Recording middle = player.play("npt=5009.5-").until(5010);
      assertThat(middle.start()).isEqualTo(5009);
      assertThat(prints(middle).subList(0, 25)).isEqualTo(last);
    }
  }

  private static List<Long> prints(Recording recording) {
    return recording.video().stream().map(Recording.Frame::print).toList();
  }

  /** Adds bytes at the end of the last box of a path, and to the size of each. */
  private static String append(String file, String path, String bytes) {
    String longer = file;
    int end = 0;
    for (String type : path.split(" ", 0)) {
      int start = find(file, type) - 4;
      int size = ByteBuffer.wrap(file.getBytes(ISO_8859_1)).getInt(start);
      longer = set(longer, type, -4, size + bytes.length());
      end = start + size;
    }
    return longer.substring(0, end) + bytes + longer.substring(end);
  }

  /** Writes a number at an offset from a box's type. */
  private static String set(String file, String type, int offset, int value) {
    byte[] bytes = file.getBytes(ISO_8859_1);
    ByteBuffer.wrap(bytes).putInt(find(file, type) + offset, value);
    return new String(bytes, ISO_8859_1);
  }

  private static int find(String file, String type) {
    return file.indexOf(type, file.lastIndexOf("moov"));
  }

  private Path make(String name, String... options) throws Exception {
    List<String> command = new ArrayList<>(List.of("ffmpeg", "-v", "error", "-nostdin"));
    command.addAll(List.of(options));
    command.add(folder.resolve(name).toString());
    Command.run(command);
    return folder.resolve(name);
  }

  private String url(String name) {
    return node.rtspUrl("library", folder.getFileName() + "/" + name);
  }
}
