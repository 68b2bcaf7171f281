package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.lamina.e2e.Node;
import org.lamina.media.title.TitleName;
import org.lamina.node.planner.catalog.CachedTitle;

/** MP4 files in the node's own folder. */
class LibraryIT {
  private static final String LECTURE = "lecture.mp4";

  private Node node;
  private Path folder;

  @BeforeEach
  void makeAFolderOfThisTestsOwn() throws Exception {
    node = Node.shared();
    folder = Files.createTempDirectory(node.home().resolve("library"), "test");
  }

  @Test
  void everyFormatPlaysExactlyFromItsStartAndAfterSeeks() throws Exception {
    Together.forEach(Clips.ALL, Ffmpeg::ofClip);
    List<Case> cases = new ArrayList<>();
    Clips.ALL.forEach(clip -> cases.add(() -> playsFromItsStartAndAfterSeeks(clip)));
    cases.add(this::thePrintedAddressPlays);
    cases.add(this::aQuickTimeFilePlays);
    cases.add(this::aLastPictureMayStandForSeconds);
    List.of("tcp", "udp")
        .forEach(transport -> cases.add(() -> gstreamerLosesNothingToAPause(transport)));
    Together.forEach(cases, Case::run);
  }

  private void playsFromItsStartAndAfterSeeks(String clip) throws Exception {
    Files.copy(Clips.folder().resolve(clip), folder.resolve(clip));
    List<Recording> pieces = new ArrayList<>();
    try (Player player = new Player(url(clip))) {
      for (double position : new double[] {9.002, 4}) {
        pieces.add(player.play("npt=" + position + "-").until(position + 0.5));
      }
    }
    Case decoded = () -> assertExact(Ffmpeg.play(url(clip), "tcp"), Ffmpeg.ofClip(clip));
    Case timed =
        () -> {
          Recording whole = Player.playWhole(url(clip));
          pieces.forEach(piece -> piece.assertPartOf(whole));
        };
    Together.forEach(List.of(decoded, timed), Case::run);
  }

  private void thePrintedAddressPlays() throws Exception {
    Matcher printed = Pattern.compile("Play +(\\S+)").matcher(node.output());
    assertThat(printed.find()).as(node.output()).isTrue();
    assertThat(Ffmpeg.play(printed.group(1), "udp").pictures())
        .isEqualTo(decoded(folder.resolveSibling("sample.mp4")).pictures());
  }

  private void aQuickTimeFilePlays() throws Exception {
    remux(LECTURE, folder.resolve("a.mov"), "-t", "1");
    assertExact(Ffmpeg.play(url("a.mov"), "tcp"), decoded(folder.resolve("a.mov")));
  }

  /** The pictures stand still for 3 s, which is longer than GStreamer waits for a packet. */
  private void gstreamerLosesNothingToAPause(String transport) throws Exception {
    Path file = folder.resolve(transport + ".mp4");
    Path received = folder.resolve(transport + ".h264");
    remux(
        LECTURE,
        file,
        "-t",
        "6",
        "-an",
        "-vf",
        "select='lt(t,1)+gt(t,4)',scale=160:90",
        "-fps_mode",
        "vfr",
        "-c:v",
        "libx264");
    Command.run(
        List.of(
            Node.CHECKOUT.resolve("tools/gst-play").toString(),
            "rtspsrc protocols=%s location=%s rtph264depay ! video/x-h264,stream-format=byte-stream ! filesink location=\"%s\""
                .formatted(transport, url(transport + ".mp4"), received)));
    assertThat(decoded(received).pictures()).isEqualTo(decoded(file).pictures());
    assertIsStored(file, 6);
  }

  private void aLastPictureMayStandForSeconds() throws Exception {
    Path file = folder.resolve("slides.mp4");
    remux(
        LECTURE,
        file,
        "-t",
        "4",
        "-an",
        "-vf",
        "fps=1/2,scale=160:90",
        "-c:v",
        "libx264",
        "-bf",
        "0");
    assertThat(Ffmpeg.play(url("slides.mp4"), "tcp").pictures())
        .isEqualTo(decoded(file).pictures());
    assertIsStored(file, 4);
  }

  /** Such a file is one block, which is stored only if the fill came to the title's end. */
  private void assertIsStored(Path file, double seconds) {
    String search =
        "/api/v1/catalog?origin=library&search=" + folder.getFileName() + "/" + file.getFileName();
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () -> {
              var titles = node.api().get(search).json().getJsonArray("items");
              assertThat(titles).hasSize(1);
              var title = titles.getJsonObject(0);
              assertThat(title.getJsonNumber("durationSeconds").doubleValue())
                  .isCloseTo(seconds, within(0.001));
              assertThat(title.getJsonNumber("cachedBytes").longValue()).isPositive();
            });
  }

  @Test
  void onlyTheLayersThatViewersTakeAreStored() throws Exception {
    Path file = Files.copy(Clips.folder().resolve(LECTURE), folder.resolve(LECTURE));
    String title =
        "/api/v1/titles/"
            + CachedTitle.idOf(new TitleName("library", folder.getFileName() + "/" + LECTURE));

    try (Player player = new Player(url(LECTURE))) {
      assertThat(player.play("npt=0-", "Scale: 8").toEnd().video()).hasSizeGreaterThan(3);
    }
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () -> assertThat(layersOnDisk(title)).containsExactly(true, false, false, false));

    assertExact(Ffmpeg.play(url(LECTURE), "tcp"), decoded(file));
    assertThat(layersOnDisk(title)).containsExactly(true, true, true, true);
  }

  private List<Boolean> layersOnDisk(String title) throws IOException, InterruptedException {
    return node.api().get(title).json().getJsonArray("layers").stream()
        .map(layer -> layer.asJsonObject().getJsonNumber("cachedBytes").longValue() > 0)
        .toList();
  }

  @Test
  void aNameMayHaveAnyLettersAndAReplacedFileIsAnotherTitle() throws Exception {
    Path file = folder.resolve("Vorlesung 1+2 é.mp4");
    String url = url("Vorlesung%201+2%20%C3%A9.mp4");
    for (String clip : List.of(LECTURE, "hevc.mp4")) {
      remux(clip, file, "-t", "1");
      assertExact(Ffmpeg.play(url, "tcp"), decoded(file));
    }
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                node.api()
                    .get("/api/v1/titles?origin=library&limit=1000")
                    .body()
                    .contains("Vorlesung"));
    Files.delete(file);
    assertThat(describe(url).status()).isEqualTo(404);
  }

  @Test
  void noPathLeavesTheFolder() throws Exception {
    Path outside = Clips.folder().resolve(LECTURE);
    Files.createSymbolicLink(folder.resolve("out.mp4"), outside);
    Files.createSymbolicLink(folder.resolve("clips"), Clips.folder());
    Files.copy(outside, folder.resolve(".partial.mp4"));
    Files.createSymbolicLink(folder.resolve("in.mp4"), folder.resolveSibling("sample.mp4"));
    assertThat(describe(url("in.mp4")).status()).isEqualTo(200);
    for (String path :
        List.of(
            "out.mp4", "clips/" + LECTURE, ".partial.mp4", "", "absent.mp4", "a%00b", "in.mp4/x")) {
      assertThat(describe(url(path)).body()).as(path).contains("the library has no file");
    }
    assertThat(describe(node.rtspUrl("library", outside.toString())).status()).isEqualTo(404);
    assertThat(describe(node.rtspUrl("library", outside.toString().replace("/", "%2F"))).status())
        .isEqualTo(404);
    assertThat(describe(url("%2e%2e/sample.mp4")).status()).isEqualTo(400);
    assertThat(describe(url("100%.mp4")).body()).contains("has no file", "/100%.mp4");
  }

  @Test
  void aFileThatCannotBePlayedSaysWhy() throws Exception {
    Path file = folder.resolve("bad.mp4");
    Files.writeString(file, "These are the minutes.");
    assertRefused("is not an MP4, Matroska, WebM, MPEG-TS, MP3, AAC, Opus or WAV file");
    remux(LECTURE, file, "-t", "1", "-vn", "-c:a", "ac3");
    assertRefused("its sound (ac-3) is not AAC");
    remux(LECTURE, file, "-t", "0.2", "-c:v", "mjpeg");
    assertRefused("is not H.264, H.265, MPEG-4 Part 2, VP9 or AV1");
    for (String layout : List.of("+faststart", "-faststart")) {
      remux(LECTURE, file, "-movflags", layout);
      byte[] whole = Files.readAllBytes(file);
      for (int copied : new int[] {0, 5, 3000, whole.length / 2, whole.length - 4000}) {
        Files.write(file, Arrays.copyOf(whole, copied));
        assertRefused("still being copied");
      }
      // Some tools give a file its length first.
      Files.write(file, Arrays.copyOf(Arrays.copyOf(whole, whole.length / 2), whole.length));
      assertRefused("still being copied");
    }
  }

  @Test
  void damagedTablesAreRefusedOrReadAndNeverEndTheNode() throws Exception {
    Random random = new Random(5);
    Map<Integer, Integer> statuses = new TreeMap<>();
    for (String clip : List.of(LECTURE, "hevc.mp4", "isma.mp4")) {
      Path file = folder.resolve(clip);
      remux(clip, file, "-t", "0.2", "-movflags", "+faststart");
      byte[] whole = Files.readAllBytes(file);
      int tables = new String(whole, ISO_8859_1).indexOf("mdat");
      for (int i = 0; i < 150; i++) {
        byte[] damaged = whole.clone();
        for (int bytes = 0; bytes < 4; bytes++) {
          damaged[32 + random.nextInt(tables - 32)] =
              (byte) (random.nextBoolean() ? 0x7f : random.nextInt());
        }
        Files.write(folder.resolve(i + clip), damaged);
        statuses.merge(describe(url(i + clip)).status(), 1, Integer::sum);
      }
    }
    assertThat(statuses).containsOnlyKeys(200, 415);
  }

  /** A file's first audio packet comes before its start, and only primes the decoder. */
  private static void assertExact(Ffmpeg played, Ffmpeg file) {
    assertThat(played.pictures()).isNotEmpty().isEqualTo(file.pictures());
    assertThat(played.audio()).isEqualTo(file.audio().stream().skip(1).toList());
  }

  private static Ffmpeg decoded(Path file) throws IOException, InterruptedException {
    return Ffmpeg.read(List.of("-i", file.toString()));
  }

  private void assertRefused(String cause) throws IOException {
    Wire.Answer answer = describe(url("bad.mp4"));
    assertThat(answer.status()).as(answer.body()).isEqualTo(415);
    assertThat(answer.body()).contains("bad.mp4 cannot be played", cause);
  }

  private Wire.Answer describe(String url) throws IOException {
    try (Wire wire = new Wire(node.rtspPort())) {
      return wire.ask("DESCRIBE", url);
    }
  }

  private String url(String path) {
    return node.rtspUrl("library", folder.getFileName() + "/" + path);
  }

  private static void remux(String clip, Path to, String... options)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                "ffmpeg",
                "-v",
                "error",
                "-nostdin",
                "-y",
                "-i",
                Clips.folder().resolve(clip).toString(),
                "-c",
                "copy"));
    command.addAll(List.of(options));
    command.add(to.toString());
    Command.run(command);
  }
}
