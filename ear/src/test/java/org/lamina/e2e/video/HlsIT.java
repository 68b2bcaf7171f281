package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import jakarta.json.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.e2e.Node;

/** Titles by HLS: their pictures and sound, and what makes a browser's viewing a viewing. */
class HlsIT {
  private static final String LECTURE = "lecture.mp4";
  private static final String H264 = "-c:v libx264 -g 25 ";

  private static final String PARAMETER_SETS =
      "a=fmtp:96 sprop-parameter-sets=Z2QAHqzZQKAv+WEAAAMAAQAAAwA8DxYtlg==,aOvjyyLA\r\n";

  @TempDir static Path folder;
  private static Node node;
  private static StockOrigin origin;

  @BeforeAll
  static void start() throws Exception {
    node = Node.shared();
    make("long.mp4", 22, "-c:v libx264 -g 250 -bf 2 -c:a aac");
    make("opus.mp4", 5, H264 + "-c:a libopus");
    make("mp3.mp4", 5, H264 + "-c:a libmp3lame");
    make("latm.mp4", 5, H264 + "-c:a aac");
    make("g711.mov", 5, H264 + "-ar 8000 -c:a pcm_mulaw");
    make("jpeg.mov", 3, "-c:v mjpeg -pix_fmt yuvj420p -an");
    for (String clip : List.of(LECTURE, "hevc.mp4", "broadcast.mp4")) {
      Files.copy(Clips.folder().resolve(clip), folder.resolve(clip));
    }
    origin = new StockOrigin(folder, "--live");
  }

  @AfterAll
  static void stop() {
    origin.close();
  }

  @TestFactory
  List<DynamicTest> titles() {
    var stories = new Stories();
    for (String clip :
        List.of(LECTURE, "hevc.mp4", "long.mp4", "opus.mp4", "mp3.mp4", "latm.mp4")) {
      stories.add(clip + " is exact cold and warm, and then by RTSP", () -> exact(clip));
    }
    return stories
        .add("what RTSP has fetched plays by HLS, in variants at their true rates", HlsIT::variants)
        .add("what browsers cannot decode is named", HlsIT::leftOut)
        .add("a miss is streamed, and its address gives the same bytes warm", HlsIT::sameBytes)
        .add("a segment whose fill breaks off fails", HlsIT::breaksOff)
        .add("pictures that a fill loses are fetched again", HlsIT::lostOnce)
        .add("a link that always loses some leads to another address", HlsIT::lostAlways)
        .add("a recording has its clock times, its gap and every picture", HlsIT::recording)
        .add("the origin judges each viewer's token", HlsIT::tokens)
        .add("a title of under a second plays, whatever its name", HlsIT::oddNames)
        .add("a live source has a sliding playlist", HlsIT::live)
        .add("a viewing has one audit row, and one that has expired starts anew", HlsIT::audited)
        .add("a viewing whose player has gone ends by itself", HlsIT::idle)
        .add("a viewing that an administrator ends stays ended", HlsIT::ended)
        .add("the origin's access rules hold", HlsIT::access)
        .add("a cap limits the variants, and neverThin has one", HlsIT::limits)
        .add("a file that is replaced is another edition", HlsIT::replaced)
        .tests();
  }

  private static void exact(String clip) throws Exception {
    // After the default of a minute, the node would fetch a key frame to check the title.
    try (Site site = new Site(node, origin, ",\"lifetimeSeconds\":3600")) {
      Ffmpeg cold = play(url(site, clip));
      assertThat(cold.errors()).isEmpty();
      assertThat(cold.pictures()).isEqualTo(read(folder.resolve(clip).toString()).pictures());
      assertThat(cold.audio())
          .isNotEmpty()
          .isEqualTo(Ffmpeg.play(origin.url() + "/" + clip, "tcp").audio());
      site.awaitIdle();
      await().atMost(Duration.ofMinutes(1)).until(() -> isWhole(site.title(clip)));
      long fetched = site.link.mediaBytes();
      assertThat(play(url(site, clip))).isEqualTo(cold);
      assertThat(Ffmpeg.play(site.url(clip), "tcp").pictures()).isEqualTo(cold.pictures());
      assertThat(site.link.mediaBytes()).isEqualTo(fetched);
    }
  }

  private static void variants() throws Exception {
    String clip = "broadcast.mp4";
    try (Site site = new Site(node, origin, "")) {
      Player.playWhole(site.url(clip));
      site.awaitStored(clip);
      site.link.setDown(true);
      List<String> above = Ffmpeg.ofClip(clip).pictures();
      assertThat(play(url(site, clip)).pictures()).isEqualTo(above);
      HlsClient client = HlsClient.open(url(site, clip));
      List<String> rates = client.found("AVERAGE-BANDWIDTH=(\\d+)");
      assertThat(rates).hasSize(4);
      for (int variant = 0; variant < rates.size(); variant++) {
        long bytes = 0;
        for (URI segment : client.segments(variant)) {
          bytes += HlsClient.bytes(segment).length;
        }
        assertThat(Long.parseLong(rates.get(variant)))
            .isCloseTo(8 * bytes / 12, withinPercentage(10));
        List<String> pictures = read(client.variants().get(variant).toString()).pictures();
        assertThat(pictures).isNotEmpty();
        assertThat(above).containsSubsequence(pictures);
        above = pictures;
      }
      URI keyFrames =
          client.index().resolve(client.found("I-FRAME-STREAM-INF.*URI=\"(.*)\"").get(0));
      assertThat(read(keyFrames.toString()).pictures())
          .hasSameSizeAs(client.segments(0))
          .isSubsetOf(above);
    }
  }

  private static void leftOut() throws Exception {
    try (Site site = new Site(node, origin, "")) {
      assertThat(HlsClient.open(url(site, "g711.mov")).found("left-out\",VALUE=\"(.*)\""))
          .containsExactly("sound (PCMU)");
      HttpResponse<byte[]> refusal = HlsClient.get(URI.create(url(site, "jpeg.mov")));
      assertThat(refusal.statusCode()).isBetween(400, 499);
      assertThat(new String(refusal.body(), UTF_8)).contains("browsers cannot play", "JPEG");
    }
  }

  private static void sameBytes() throws Exception {
    try (Site site = new Site(node, origin, "")) {
      HlsClient client = HlsClient.open(url(site, LECTURE));
      List<URI> segments = client.segments(0);
      List<HttpResponse<byte[]>> cold = new ArrayList<>();
      for (URI segment : segments) {
        cold.add(HlsClient.get(segment));
      }
      assertThat(cold).anyMatch(miss -> miss.headers().firstValue("Content-Length").isEmpty());
      site.awaitStored(LECTURE);
      assertThat(client.segments(0)).isEqualTo(segments);
      client.end();
      for (int i = segments.size() - 1; i >= 0; i--) {
        HttpResponse<byte[]> warm = HlsClient.get(segments.get(i));
        assertThat(warm.headers().firstValue("Lamina-Cache")).contains("hit");
        assertThat(warm.body()).isEqualTo(cold.get(i).body());
      }
    }
  }

  private static void breaksOff() throws Exception {
    try (Site site = new Site(node, origin, "")) {
      URI second = HlsClient.open(url(site, "long.mp4")).segments(0).get(1);
      try (InputStream body = second.toURL().openStream()) {
        assertThat(body.readNBytes(100)).hasSize(100);
        site.link.setDown(true);
        assertThatIOException().isThrownBy(body::readAllBytes);
      }
    }
  }

  private static void recording() throws Exception {
    try (Recorder recorder = new Recorder().recorded(0, 5, 500, 505);
        Site site = RecordingsIT.site(recorder, "")) {
      recorder.formatLine = PARAMETER_SETS;
      for (int viewing = 0; viewing < 2; viewing++) {
        HlsClient client = HlsClient.open(url(site, "cam"));
        assertThat(HlsClient.text(client.variants().get(0)))
            .containsSubsequence(
                "DATE-TIME:2020-01-01T08:00:00.000Z",
                "#EXT-X-DISCONTINUITY",
                "DATE-TIME:2020-01-01T08:08:20.000Z");
        List<Integer> pictures = new ArrayList<>();
        for (URI segment : client.segments(0)) {
          pictures.add(samples(HlsClient.bytes(segment)));
        }
        assertThat(pictures).doesNotContain(0);
        assertThat(pictures.stream().mapToInt(count -> count).sum()).isEqualTo(10 * Recorder.RATE);
      }
    }
  }

  private static void lostOnce() throws Exception {
    try (Recorder recorder = camera(4);
        Site site = RecordingsIT.site(recorder, "")) {
      var once = new AtomicBoolean();
      recorder.faults =
          (play, picture) -> picture == 65 && !once.getAndSet(true) ? new Recorder.Loss() : null;
      int pictures = 0;
      for (URI segment : HlsClient.open(url(site, "cam")).segments(0)) {
        pictures += samples(HlsClient.bytes(segment));
      }
      assertThat(once).isTrue();
      assertThat(pictures).isEqualTo(4 * Recorder.RATE);
    }
  }

  private static void lostAlways() throws Exception {
    try (Recorder recorder = camera(4);
        Site site = RecordingsIT.site(recorder, "")) {
      recorder.faults = (play, picture) -> picture == 15 ? new Recorder.Loss() : null;
      URI segment = HlsClient.open(url(site, "cam")).segments(0).get(0);
      HttpResponse<byte[]> answer;
      try {
        answer = HlsClient.get(segment);
      } catch (IOException brokeOff) {
        answer = HlsClient.get(segment);
      }
      assertThat(answer.statusCode()).isEqualTo(307);
      URI lossy = segment.resolve(answer.headers().firstValue("Location").orElseThrow());
      assertThat(lossy.getPath()).endsWith("-l.m4s");
      assertThat(samples(HlsClient.bytes(lossy))).isPositive();
    }
  }

  private static Recorder camera(int seconds) throws IOException {
    Recorder recorder = new Recorder().film(seconds);
    recorder.formatLine = PARAMETER_SETS;
    return recorder;
  }

  /** By the count that follows the version and flags of each {@code trun} box. */
  private static int samples(byte[] segment) {
    return Pattern.compile("trun")
        .matcher(new String(segment, ISO_8859_1))
        .results()
        .mapToInt(box -> ByteBuffer.wrap(segment).getInt(box.end() + 4))
        .sum();
  }

  private static void tokens() throws Exception {
    try (Recorder recorder = camera(3);
        Site site = RecordingsIT.site(recorder, ",\"tokenParameters\":\"ticket\"")) {
      recorder.interfere =
          request -> request.url().contains("ticket=g00d") ? null : "401 Unauthorized";
      HlsClient client = HlsClient.open(url(site, "cam") + "?a=%22b%22&ticket=g00d");
      URI segment = client.segments(0).get(0);
      assertThat(samples(HlsClient.bytes(segment))).isPositive();
      assertThat(viewings(site).toString()).contains("cam").doesNotContain("g00d");
      client.end();
      for (URI good : List.of(client.index(), segment)) {
        assertThat(
                HlsClient.get(URI.create(good.toString().replace("g00d", "f0rged"))).statusCode())
            .isEqualTo(403);
      }
    }
  }

  private static void oddNames() throws Exception {
    Path top = Files.createTempDirectory(node.home().resolve("library"), "odd");
    Path file = Files.createDirectory(top.resolve("index.m3u8")).resolve("a \"b\" & #1.mp4");
    Ffmpeg.run("-i {} -t 0.6 -c copy {}", folder.resolve("latm.mp4"), file);
    String title = "library/" + top.getFileName() + "/index.m3u8/a%20%22b%22%20&%20%231.mp4";
    assertThat(play(HlsClient.url(node, title)).pictures())
        .isNotEmpty()
        .isEqualTo(read(file.toString()).pictures());
  }

  private static void live() throws Exception {
    try (Site site = new Site(node, origin, "")) {
      HlsClient client = HlsClient.open(url(site, "live"));
      URI first = client.segments(0).get(0);
      assertThat(HlsClient.text(client.variants().get(0))).doesNotContain("ENDLIST", "VOD");
      Ffmpeg played = Ffmpeg.read(List.of("-t", "6", "-i", client.variants().get(0).toString()));
      assertThat(played.errors()).isEmpty();
      assertThat(played.pictures()).hasSizeGreaterThan(100);
      await()
          .atMost(Duration.ofMinutes(1))
          .pollInterval(Duration.ofSeconds(1))
          .until(() -> !client.segments(0).contains(first));
      client.end();
      site.awaitIdle();
    }
  }

  private static void audited() throws Exception {
    try (Site site = new Site(node, origin, "")) {
      HlsClient client = HlsClient.open(url(site, "latm.mp4"));
      List<URI> segments = client.segments(0);
      long bytes = HlsClient.bytes(segments.get(0)).length;
      bytes += HlsClient.bytes(client.segments(1).get(0)).length;
      for (URI segment : segments) {
        bytes += HlsClient.bytes(segment).length;
      }
      long sent = bytes;
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> viewings(site).get(0).getJsonNumber("bytes").longValue() == sent);
      assertThat(viewings(site).get(0).getJsonNumber("playedSeconds").doubleValue())
          .isBetween(4.9, 5.1);
      client.end();
      String rows =
          "select coalesce(string_agg(concat(transport, ' ', bytes, ' ', cause), ';' order by started_at), '') from viewing where origin = ?";
      await()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(
              () ->
                  assertThat(site.query(rows, site.name))
                      .isEqualTo("hls " + sent + " the viewer closed the page"));
      assertThat(site.popularity("latm.mp4")).isBetween(0.9, 1.01);
      HlsClient.bytes(segments.get(1));
      assertThat(viewings(site)).hasSize(1);
    }
  }

  private static void idle() throws Exception {
    try (Site site = new Site(node, origin, "")) {
      for (URI segment : HlsClient.open(url(site, "opus.mp4")).segments(0)) {
        HlsClient.bytes(segment);
      }
      String causes = "select coalesce(string_agg(cause, ';'), '') from viewing where origin = ?";
      await()
          .atMost(Duration.ofMinutes(2))
          .pollInterval(Duration.ofSeconds(1))
          .untilAsserted(
              () ->
                  assertThat(site.query(causes, site.name))
                      .isEqualTo("the title was sent to its end"));
    }
  }

  private static void ended() throws Exception {
    try (Site site = new Site(node, origin, "")) {
      URI segment = HlsClient.open(url(site, "latm.mp4")).segments(0).get(0);
      node.api().delete("viewings/" + viewings(site).get(0).getString("id"));
      await().atMost(Duration.ofMinutes(1)).until(() -> viewings(site).isEmpty());
      assertThat(HlsClient.get(segment).statusCode()).isEqualTo(403);
      assertThat(viewings(site)).isEmpty();
    }
  }

  private static void access() throws Exception {
    String clip = "latm.mp4";
    try (Site site = new Site(node, origin, "")) {
      URI index = URI.create(url(site, clip));
      String rules = "origins/" + site.name + "/access";
      URI local = HlsClient.open(index.toString()).segments(0).get(0);
      assertThat(HlsClient.get(local, "X-Forwarded-For", "192.0.2.1").statusCode()).isEqualTo(403);
      assertThat(statusInBrowser(index, "rebound.example")).isEqualTo(403);
      for (String own : List.of("localhost", "127.0.0.1", "[::1]", "cache", "cache.localhost")) {
        assertThat(statusInBrowser(index, own)).as(own).isEqualTo(200);
      }
      assertThat(
              HlsClient.get(index, "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Mode", "no-cors")
                  .statusCode())
          .isEqualTo(403);
      node.api().put("viewer-accounts/hls-viewer", "{\"password\":\"a-password\"}");
      node.api().put(rules, "{\"accounts\":[\"hls-viewer\"],\"signedAddresses\":true}");
      await().atMost(Duration.ofMinutes(1)).until(() -> HlsClient.get(local).statusCode() == 403);
      assertThat(HlsClient.get(index).statusCode()).isEqualTo(401);
      assertThat(play(index.toString().replace("://", "://hls-viewer:a-password@")).pictures())
          .hasSize(125);
      assertThat(viewings(site))
          .singleElement()
          .matches(viewing -> viewing.getString("account").equals("hls-viewer"));
      String signature =
          node.api()
              .send(
                  "POST",
                  "/api/v1/origins/" + site.name + "/signed-addresses",
                  "{\"path\":\"" + clip + "\"}")
              .json()
              .getString("url")
              .replaceAll(".*(_signed[^/]*).*", "$1");
      String signed = index.toString().replace("/hls/", "/hls/" + signature + "/");
      URI segment = HlsClient.open(signed).segments(0).get(0);
      assertThat(HlsClient.bytes(segment)).isNotEmpty();
      assertThat(
              HlsClient.get(URI.create(segment.toString().replace(signature + "/", "")))
                  .statusCode())
          .isEqualTo(401);
      assertThat(
              HlsClient.get(URI.create(segment.toString().replace(clip, "opus.mp4"))).statusCode())
          .isEqualTo(403);
    } finally {
      node.api().delete("viewer-accounts/hls-viewer");
    }
  }

  /** The name is only in the Host header, which Java's client does not let a test set. */
  private static int statusInBrowser(URI address, String name) throws IOException {
    try (var socket = new Socket(address.getHost(), address.getPort())) {
      String head = "GET %s HTTP/1.1\r\nHost: %s:%d\r\nAccept-Language: en\r\n\r\n";
      socket.setSoTimeout(120_000);
      socket
          .getOutputStream()
          .write(head.formatted(address.getRawPath(), name, address.getPort()).getBytes(UTF_8));
      return Integer.parseInt(
          new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9));
    }
  }

  private static void limits() throws Exception {
    try (Site capped = new Site(node, origin, ",\"viewerBitsPerSecond\":600000");
        Site evidence = new Site(node, origin, Site.NEVER_THIN)) {
      HlsClient client = HlsClient.open(url(capped, LECTURE));
      assertThat(client.found("AVERAGE-BANDWIDTH=(\\d+)"))
          .isNotEmpty()
          .allMatch(rate -> Long.parseLong(rate) <= 600_000);
      assertThat(HlsClient.bytes(client.segments(0).get(0))).isNotEmpty();
      assertThat(viewings(capped).get(0).getInt("allowedBitsPerSecond")).isEqualTo(600_000);
      HlsClient whole = HlsClient.open(url(evidence, LECTURE));
      assertThat(whole.variants()).hasSize(1);
      assertThat(whole.multivariant()).doesNotContain("I-FRAME");
    }
  }

  private static void replaced() throws Exception {
    Path file = node.home().resolve("library/hls-" + UUID.randomUUID() + ".mp4");
    Files.copy(folder.resolve("latm.mp4"), file);
    try {
      HlsClient client = HlsClient.open(HlsClient.url(node, "library/" + file.getFileName()));
      URI segment = client.segments(0).get(1);
      client.end();
      Files.copy(folder.resolve("long.mp4"), file, StandardCopyOption.REPLACE_EXISTING);
      assertThat(HlsClient.get(segment).statusCode()).isEqualTo(410);
    } finally {
      Files.delete(file);
    }
  }

  private static boolean isWhole(JsonObject title) {
    List<JsonObject> spans =
        title
            .getJsonArray("layers")
            .getJsonObject(0)
            .getJsonArray("spans")
            .getValuesAs(JsonObject.class);
    return spans.size() == 1
        && spans.get(0).getInt("fromSeconds") == 0
        && spans.get(0).getJsonNumber("toSeconds").doubleValue()
            > title.getJsonNumber("durationSeconds").doubleValue() - 0.1;
  }

  private static List<JsonObject> viewings(Site site) throws Exception {
    return node
        .api()
        .read("viewings?limit=1000")
        .getJsonArray("items")
        .getValuesAs(JsonObject.class)
        .stream()
        .filter(viewing -> viewing.getString("origin").equals(site.name))
        .toList();
  }

  private static String url(Site site, String clip) {
    return HlsClient.url(node, site.name + "/" + clip);
  }

  /** The best variant, as ffmpeg chooses it. */
  private static Ffmpeg play(String url) throws Exception {
    Command.Output output =
        Command.run(
            List.of(
                "ffmpeg",
                "-v",
                "error",
                "-nostdin",
                "-threads",
                "1",
                "-i",
                url,
                "-vsync",
                "passthrough",
                "-c:a",
                "copy",
                "-f",
                "framemd5",
                "-"));
    return new Ffmpeg(
        Ffmpeg.hashes(output.out(), "video"),
        Ffmpeg.hashes(output.out(), "audio"),
        output.errors());
  }

  private static Ffmpeg read(String input) throws Exception {
    return Ffmpeg.read(List.of("-i", input));
  }

  private static void make(String name, int seconds, String options) throws Exception {
    String words =
        "ffmpeg -v error -nostdin -f lavfi -i testsrc2=s=160x90:r=25 -f lavfi -i aevalsrc=sin(2*PI*(200+20*t)*t):s=48000 -pix_fmt yuv420p -preset ultrafast -t "
            + seconds
            + " "
            + options;
    Command.run(
        Stream.concat(Stream.of(words.split(" ", -1)), Stream.of(folder.resolve(name).toString()))
            .toList());
  }
}
