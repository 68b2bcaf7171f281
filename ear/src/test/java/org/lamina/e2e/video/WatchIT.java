package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import jakarta.json.JsonObject;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.e2e.Api;
import org.lamina.e2e.Browser;
import org.lamina.e2e.Node;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** The player page in Chromium. */
class WatchIT {
  /** Two minutes whose brightness and pitch both tell the time, modulo 24 s. */
  private static final String CLOCKS =
      "-f lavfi -i color=s=16x16:r=10,geq=lum=20+8*mod(T\\,24):cb=128:cr=128,scale=160:90"
          + " -f lavfi -i aevalsrc=0.2*sin(2*PI*(500+50*mod(t\\,24))*mod(t\\,24)):s=16000"
          + " -t 120 -pix_fmt yuv420p -c:v libx264 -preset ultrafast -bf 2 -g 10 -qp 10 -c:a aac";

  /** Notes by how much each picture, and the sound meanwhile, is ahead of the player's clock. */
  private static final String COMPARE_CLOCKS =
      """
      const video = document.querySelector('video');
      const audio = new AudioContext();
      const analyser = new AnalyserNode(audio, {fftSize: 4096, smoothingTimeConstant: 0});
      audio.createMediaElementSource(video).connect(analyser).connect(audio.destination);
      const spectrum = new Float32Array(analyser.frequencyBinCount);
      const canvas = new OffscreenCanvas(1, 1).getContext('2d', {willReadFrequently: true});
      window.ahead = {picture: [], sound: []};
      window.median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
      video.requestVideoFrameCallback(function compare(now, frame) {
        if (frame.mediaTime > 111) {
          canvas.drawImage(video, 0, 0, 1, 1);
          const luma = 16 + canvas.getImageData(0, 0, 1, 1).data[1] * 219 / 255;
          ahead.picture.push((luma - 20) / 8 - frame.mediaTime % 24);
          analyser.getFloatFrequencyData(spectrum);
          const hertz = spectrum.indexOf(Math.max(...spectrum)) * audio.sampleRate / 4096;
          ahead.sound.push((hertz - 500) / 100 - video.currentTime % 24);
        }
        video.requestVideoFrameCallback(compare);
      });
      """;

  private static final String FETCH =
      """
      fetch(arguments[0], {headers: arguments[1]})
          .then(async (answer) => answer.status + ' ' + await answer.text(), () => 'blocked')
          .then(arguments[2])
      """;

  @TempDir static Path folder;
  private static StockOrigin origin;
  private static Api api;

  @BeforeAll
  static void makeTitles() throws Exception {
    make("clocks.mp4", CLOCKS);
    make(
        "phone.mov",
        "-f lavfi -i testsrc2=s=160x90:r=10 -f lavfi -i sine=r=8000 -t 8 -c:v libx264"
            + " -preset ultrafast -g 10 -c:a pcm_mulaw");
    origin = new StockOrigin(folder);
    api = Node.shared().api();
  }

  @AfterAll
  static void stop() throws Exception {
    origin.close();
    // A browser that quits says nothing, and its viewing would stay open during later tests.
    for (JsonObject viewing : viewings()) {
      if (viewing.getString("transport").equals("hls")) {
        api.delete("viewings/" + viewing.getString("id"));
      }
    }
  }

  @TestFactory
  List<DynamicTest> stories() {
    return new Stories()
        .add("a cold title plays in step, and by keyboard", WatchIT::aColdTitle)
        .add("a recording starts at a clock time, and plays over its gap", WatchIT::aRecording)
        .add("languages, subtitles, VP9, AV1 and sound alone", WatchIT::kinds)
        .add("live, and each failure in words", WatchIT::liveAndFailures)
        .add("only listed sites embed it, and the console previews it", WatchIT::embedding)
        .tests();
  }

  private static void aColdTitle() throws Exception {
    try (Site site = new Site(Node.shared(), origin, "");
        WatchPage page = new WatchPage()) {
      page.play(WatchPage.url(site, "clocks.mp4"));
      page.playsOn();
      assertThat(page.number("video.duration")).isCloseTo(120, within(0.5));
      page.press("k");
      page.until("video.paused");
      page.driver.executeScript(COMPARE_CLOCKS);
      page.value("video.currentTime = 101");
      page.press("lk");
      page.until("video.ended");
      assertThat(page.number("video.currentTime")).isCloseTo(120, within(0.5));
      assertThat(page.number("median(ahead.picture)")).isCloseTo(0, within(0.3));
      assertThat(page.number("median(ahead.sound) - median(ahead.picture)"))
          .as("the sound's lead over the picture")
          .isCloseTo(0, within(0.3));
      assertThat(page.text()).doesNotContain("Try again");
      page.inspect("ended");

      page.press("m>");
      page.until("video.muted && video.playbackRate == 1.25");
      for (String typed : List.of("114", "1:54", "1m54s", "npt:0:01:54")) {
        page.value("(video.currentTime = 118, location.hash = 't=" + typed + "')");
        page.until("video.currentTime == 114");
      }
      page.says("Copy link at 1:54");
      page.driver.findElement(By.id("copy")).sendKeys(Keys.ENTER);
      assertThat(page.value("document.getElementById('link').value"))
          .isEqualTo(WatchPage.url(site, "clocks.mp4#t=1:54"));
      page.value("location.hash = 't=5:00'");
      page.says("past the end");

      page.play(WatchPage.url(site, "clocks.mp4#t=1:00"));
      page.playsOn();
      assertThat(page.number("video.played.start(0)")).isCloseTo(60, within(0.5));
      site.link.setDown(true);
      page.value("video.currentTime = 45");
      page.says("Trying again");
      assertThat(page.value("video.ended")).isEqualTo(false);
      site.link.setDown(false);
      page.playsOn();
    }
  }

  private static void aRecording() throws Exception {
    make(
        "gop.h264",
        "-f lavfi -i color=s=64x48:r=25 -t 1 -c:v libx264 -preset ultrafast -threads 1 -bsf:v filter_units=remove_types=6");
    List<byte[]> units =
        Stream.of(Files.readString(folder.resolve("gop.h264"), ISO_8859_1).split("\0?\0\0\1", -1))
            .skip(1)
            .map(unit -> unit.getBytes(ISO_8859_1))
            .toList();
    try (Recorder recorder = new Recorder().recorded(0, 6, 500, 504);
        Site site = RecordingsIT.site(recorder, "");
        WatchPage page = new WatchPage()) {
      recorder.slices = units.subList(2, units.size());
      recorder.formatLine =
          "a=fmtp:96 sprop-parameter-sets=%s,%s\r\n"
              .formatted(
                  Base64.getEncoder().encodeToString(units.get(0)),
                  Base64.getEncoder().encodeToString(units.get(1)));
      page.play(WatchPage.url(site, "cam#t=2020-01-01T08:00:03Z"));
      page.until("video.ended");
      assertThat(page.number("video.played.start(0)")).isCloseTo(3, within(0.5));
      assertThat(page.number("video.currentTime")).isCloseTo(10, within(0.5));
      page.until("/T08:08:2[34]/.test(document.getElementById('clock').dateTime)");
    }
  }

  private static void kinds() throws Exception {
    Path files = Files.createTempDirectory(Node.shared().home().resolve("library"), "watch");
    String library = "http://127.0.0.1:" + Node.shared().httpPort() + "/watch/library/";
    PhoneVideo phone = PhoneVideo.make(files);
    try (WatchPage page = new WatchPage()) {
      page.play(library + phone.path());
      page.until("video.currentTime > 0");
      page.value("(video.pause(), video.currentTime = 1)");
      page.says("Language", "Subtitles");
      page.driver.findElement(By.id("language")).sendKeys("German");
      page.until("performance.getEntriesByType('resource').some((one) => /m0t2b-/.test(one.name))");
      page.driver.findElement(By.id("subtitles")).sendKeys("German");
      page.until(
          "[...video.textTracks].some((track) => track.activeCues?.[0]?.text?.includes('Köln'))");

      Map<String, String> options =
          Map.of(
              "vp9.webm", "-c:v libvpx-vp9 -deadline realtime -cpu-used 8",
              "av1.webm", "-c:v libaom-av1 -usage realtime -cpu-used 8",
              "sound.m4a", "-vn");
      for (String name : options.keySet()) {
        Ffmpeg.run(
            "-i {} -t 3 -c:a "
                + (name.endsWith(".webm") ? "libopus " : "aac ")
                + options.get(name)
                + " {}",
            phone.unturned(),
            files.resolve(name));
        page.play(library + files.getFileName() + "/" + name);
        page.until("video.ended && video.currentTime > 2.5");
        assertThat(page.number("video.videoWidth"))
            .as(name)
            .isEqualTo(name.endsWith(".webm") ? 160 : 0);
      }
    }
  }

  private static void liveAndFailures() throws Exception {
    try (Site site = new Site();
        Site own = new Site(Node.shared(), origin, "");
        WatchPage page = new WatchPage()) {
      page.play(WatchPage.url(site, "live"));
      page.playsOn();
      page.until("!document.getElementById('live').hidden");
      page.inspect("live");
      JsonObject viewing = viewings(site).get(0);
      assertThat(viewing.getString("transport")).isEqualTo("hls");
      api.delete("viewings/" + viewing.getString("id"));
      page.says("This viewing was ended", "An operator ended it.");

      page.play(WatchPage.url(own, "phone.mov"));
      page.says("Left out", "PCMU");
      page.until("video.currentTime > 1");
      page.open(WatchPage.url(site, "hevc.mp4"));
      page.says("This browser cannot play", "H.265");
      page.open(WatchPage.url(site, "%3Cb%3Eabsent.mp4"));
      page.says("This video was not found", "<b>absent.mp4");
      site.link.setDown(true);
      page.open(WatchPage.url(site, "camera.mp4"));
      page.says("origin", "Try again");
      site.link.setDown(false);

      api.put("origins/" + own.name + "/access", "{\"signedAddresses\":true}");
      page.open(WatchPage.url(own, "phone.mov"));
      page.says("You may not watch this video", "This origin needs a signed address.");
      page.inspect("refused");
      JsonObject signed =
          api.send(
                  "POST",
                  "/api/v1/origins/" + own.name + "/signed-addresses",
                  "{\"path\":\"phone.mov\"}")
              .json();
      assertThat(page.driver.executeAsyncScript(FETCH, signed.getString("hlsUrl"), Map.of()))
          .asString()
          .startsWith("200 #EXTM3U");
      page.play(signed.getString("watchUrl"));
      page.until("video.currentTime > 1");
      assertThat(page.text()).doesNotContain("_signed");
      assertThat(page.driver.manage().getCookies()).isEmpty();
      assertThat(page.driver.executeAsyncScript(FETCH, "/health", Map.of())).isEqualTo("blocked");

      page.open(WatchPage.url(site, "broadcast.mp4/index.m3u8").replace("/watch/", "/hls/"));
      page.value("(video.muted = true, video.play(), 0)");
      page.playsOn();

      // With no Media Source Extensions, as on an iPhone, the browser's own player takes over.
      page.driver.executeCdpCommand(
          "Page.addScriptToEvaluateOnNewDocument", Map.of("source", "delete window.MediaSource"));
      page.play(WatchPage.url(site, "lecture.mp4#t=4"));
      page.until("video.currentTime > 5 && video.src.endsWith('index.m3u8')");
      assertThat(viewings(site))
          .filteredOn(one -> one.getString("path").equals("lecture.mp4"))
          .hasSize(1);
      page.play(WatchPage.url(site, "live"));
      page.playsOn();
      page.open(WatchPage.url(own, "phone.mov"));
      page.says("This origin needs a signed address.");
    }
  }

  private static void embedding() throws Exception {
    try (Site site = new Site(Node.shared(), origin, "");
        WatchPage page = new WatchPage()) {
      String watch = WatchPage.url(site, "clocks.mp4");
      String playlist = watch.replace("/watch/", "/hls/") + "/index.m3u8";
      HttpServer listed = siteEmbedding(watch);
      HttpServer other = siteEmbedding(watch);
      try {
        api.send("PATCH", "/api/v1/policy", "{\"embeddingSites\":\"" + url(listed) + "\"}");
        page.open(url(other));
        assertThat(page.driver.executeAsyncScript(FETCH, playlist, Map.of())).isEqualTo("blocked");
        page.driver.switchTo().frame(0);
        assertThat(page.driver.findElements(By.tagName("video"))).isEmpty();

        page.open(url(listed));
        assertThat(
                page.driver.executeAsyncScript(
                    FETCH, playlist.replace("clocks", "absent"), Map.of("Authorization", "none")))
            .as("a refusal after a preflight")
            .asString()
            .startsWith("404 ");
        page.driver.switchTo().frame(0);
        page.says("Play clocks.mp4");
        assertThat(viewings(site)).isEmpty();
        page.driver.findElement(By.id("play")).sendKeys(Keys.ENTER);
        page.playsOn();
        page.value("video.pause()");
      } finally {
        api.send("PATCH", "/api/v1/policy", "{\"embeddingSites\":null}");
        listed.stop(0);
        other.stop(0);
      }
      await().atMost(Duration.ofMinutes(1)).until(() -> site.title("clocks.mp4") != null);
      String titlePage = "/title.xhtml?id=" + site.title("clocks.mp4").getString("id");
      Browser.asAdmin(
          site.node,
          admin -> {
            admin.seesRow("/viewings.xhtml", site.name, "HLS", "Chrome on Linux");
            admin.inspect("browser-viewing");
          });
      preview(page, site, titlePage, playlist);
    }
  }

  /** The administrator's login admits the preview to nothing. */
  private static void preview(WatchPage page, Site site, String titlePage, String playlist)
      throws Exception {
    page.open("http://127.0.0.1:" + site.node.httpPort() + titlePage);
    page.driver.findElement(By.id("username")).sendKeys("admin");
    page.driver.findElement(By.id("password")).sendKeys(Node.PASSWORD + Keys.ENTER);
    page.says(playlist, "<iframe src=\"" + WatchPage.url(site, "clocks.mp4") + "\"");
    api.put("origins/" + site.name + "/access", "{\"networks\":[\"192.0.2.0/24\"]}");
    page.driver.switchTo().frame("player");
    page.says("Play clocks.mp4");
    page.driver.findElement(By.id("play")).sendKeys(Keys.ENTER);
    page.says("may not be watched from 127.0.0.1", "Access page");
    api.delete("origins/" + site.name + "/access");
    page.driver.findElement(By.id("retry")).sendKeys(Keys.ENTER);
    page.playsOn();
  }

  private static List<JsonObject> viewings() throws Exception {
    return api.read("viewings?limit=1000").getJsonArray("items").getValuesAs(JsonObject.class);
  }

  private static List<JsonObject> viewings(Site site) throws Exception {
    return viewings().stream()
        .filter(viewing -> viewing.getString("origin").equals(site.name))
        .toList();
  }

  private static HttpServer siteEmbedding(String watch) throws IOException {
    byte[] html = ("<iframe width=640 height=410 src='" + watch + "'></iframe>").getBytes(UTF_8);
    var server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          exchange.getResponseHeaders().set("Content-Type", "text/html");
          exchange.sendResponseHeaders(200, html.length);
          exchange.getResponseBody().write(html);
          exchange.close();
        });
    server.start();
    return server;
  }

  private static String url(HttpServer site) {
    return "http://127.0.0.1:" + site.getAddress().getPort() + "/";
  }

  private static void make(String name, String options) throws Exception {
    List<String> command =
        new ArrayList<>(List.of(("ffmpeg -v error -nostdin " + options).split(" ", -1)));
    command.add(folder.resolve(name).toString());
    Command.run(command);
  }
}
