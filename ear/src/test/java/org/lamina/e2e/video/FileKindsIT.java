package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import jakarta.json.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.lamina.e2e.Browser;
import org.lamina.e2e.Node;
import org.lamina.media.title.TitleName;
import org.lamina.node.planner.catalog.CachedTitle;

/** The kinds of files that people have, from the library to real players. */
class FileKindsIT {
  private static final String H264 = "-c:v libx264 -preset ultrafast -bf 2 -g 20 ";
  private static final String VP9 = "-c:v libvpx-vp9 -deadline realtime -cpu-used 8 -g 20 ";

  private Node node;
  private Path folder;

  @TestFactory
  List<DynamicTest> stories() throws Exception {
    node = Node.shared();
    folder = Files.createTempDirectory(node.home().resolve("library"), "kinds");
    return new Stories()
        .add(
            "fragmented MP4 with AAC",
            () ->
                plays(
                    "a.mp4", H264 + "-c:a aac -movflags frag_keyframe+empty_moov", "rtpmp4gdepay"))
        .add(
            "Matroska with MP3",
            () -> plays("b.mkv", H264 + "-c:a libmp3lame -live 1", "rtpmpadepay"))
        .add(
            "MPEG-TS across its clock's wrap",
            () -> plays("c.ts", H264 + "-c:a aac -output_ts_offset 95440", ""))
        .add("WebM with VP9 and Opus", () -> plays("d.webm", VP9 + "-c:a libopus", "rtpopusdepay"))
        .add("PCM", () -> plays("e.mov", H264 + "-c:a pcm_s24be", "rtpL24depay"))
        .add("G.711", () -> plays("f.mkv", H264 + "-c:a pcm_alaw -ar 8000", "rtppcmadepay"))
        .add("sound alone", () -> plays("g.opus", "-vn", ""))
        .add("AV1", this::av1)
        .add("a phone's video with languages and subtitles", this::portrait)
        .add("the Library page", this::listed)
        .tests();
  }

  private void plays(String name, String options, String depayloader) throws Exception {
    Path file = make(name, options);
    Ffmpeg expected = read(file.toString());
    byte[] sound = sound("-i {}" + (name.endsWith(".ts") ? " -bsf:a aac_adtstoasc" : ""), file);

    assertThat(Ffmpeg.play(rtsp(name), "tcp").pictures()).isEqualTo(expected.pictures());
    assertThat(sound("-rtsp_transport tcp -i {}", rtsp(name))).isEqualTo(sound);
    assertThat(picturesByHls(HlsClient.url(node, title(name)))).isEqualTo(expected.pictures());
    if (!depayloader.isEmpty()) {
      Path received = folder.resolve("." + name + ".sound");
      Command.run(
          List.of(
              Node.CHECKOUT.resolve("tools/gst-play").toString(),
              "rtspsrc protocols=tcp location=%s %s ! filesink location=\"%s\""
                  .formatted(rtsp(name), depayloader, received)));
      assertThat(Files.readAllBytes(received)).isEqualTo(sound);
    }
  }

  /** This ffmpeg has no depacketizer for it. */
  private void av1() throws Exception {
    Path file = make("av1.webm", "-c:v libaom-av1 -usage realtime -cpu-used 8 -g 20 -c:a libopus");
    assertThat(picturesByHls(HlsClient.url(node, title("av1.webm"))))
        .hasSize(50)
        .isEqualTo(read(file.toString()).pictures());
    assertThat(sound("-rtsp_transport tcp -i {}", rtsp("av1.webm")))
        .isEqualTo(sound("-i {}", file));
  }

  private void portrait() throws Exception {
    PhoneVideo phone = PhoneVideo.make(folder);
    String hls = HlsClient.url(node, title("phone.mp4"));
    try (WatchPage page = new WatchPage()) {
      page.play("http://127.0.0.1:" + node.httpPort() + "/watch/" + title("phone.mp4"));
      page.playsOn();
      assertThat(List.of(page.number("video.videoWidth"), page.number("video.videoHeight")))
          .containsExactly(90.0, 160.0);
    }
    PhoneVideo.assertHasItsTracks(hls, "Grüße aus Köln");
    assertThat(Ffmpeg.play(rtsp("phone.mp4"), "tcp").pictures())
        .isEqualTo(read(phone.unturned().toString()).pictures());
    Browser.asAdmin(
        node,
        admin -> {
          admin.open(
              "/title.xhtml?id="
                  + CachedTitle.idOf(
                      new TitleName("library", folder.getFileName() + "/phone.mp4")));
          admin.sees("RTSP cannot carry the subtitles (de)", "rotation by 90°");
        });
    phone.subtitle("Grüße aus Zürich");
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(() -> PhoneVideo.assertHasItsTracks(hls, "Grüße aus Zürich"));
  }

  private void listed() throws Exception {
    Files.move(
        make("listed.mp4", "-t 1 " + H264 + "-c:a ac3"), folder.resolve("listed <b> 1+2 é?.mp4"));
    Files.writeString(folder.resolve("listed.txt"), "These are the minutes.");
    String search = "search=" + folder.getFileName() + "/LISTED";
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> node.api().get("/api/v1/library?" + search).body().contains("listed.txt"));
    List<JsonObject> files =
        node.api()
            .get("/api/v1/library?" + search)
            .json()
            .getJsonArray("items")
            .getValuesAs(JsonObject.class);

    assertThat(files).hasSize(2);
    assertThat(
            Ffmpeg.play(
                    "rtsp://127.0.0.1:" + node.rtspPort() + files.get(0).getString("rtsp"), "tcp")
                .pictures())
        .hasSize(10);
    assertThat(picturesByHls("http://127.0.0.1:" + node.httpPort() + files.get(0).getString("hls")))
        .hasSize(10);
    assertThat(files.get(1).getString("problem")).contains("is not an MP4");
    Browser.asAdmin(
        node,
        admin -> {
          admin.open("/library.xhtml?" + search);
          admin.sees(
              "listed <b> 1+2 é?.mp4",
              "Watch",
              "its sound (ac-3) is not",
              "listed.txt cannot be played");
          admin.inspect("library");
        });
  }

  private Path make(String name, String options) throws Exception {
    Ffmpeg.run(
        "-f lavfi -i testsrc2=s=160x90:r=10:d=5 -f lavfi -i sine=b=3:r=48000:d=5 "
            + options
            + " {}",
        folder.resolve(name));
    return folder.resolve(name);
  }

  /** The frames of the first sound, one after another. */
  private byte[] sound(String input, Object place) throws Exception {
    Path frames = Files.createTempFile(folder, ".", ".sound");
    Ffmpeg.run(input + " -map 0:a:0 -c copy -copyinkf -f data {}", place, frames);
    return Files.readAllBytes(frames);
  }

  private static Ffmpeg read(String input) throws Exception {
    return Ffmpeg.read(List.of("-i", input));
  }

  /** Of the first variant, which has all layers. */
  private static List<String> picturesByHls(String url) throws Exception {
    return Ffmpeg.hashes(
        Command.run(
                List.of(
                    "ffmpeg",
                    "-v",
                    "error",
                    "-nostdin",
                    "-i",
                    url,
                    "-map",
                    "0:v:0?",
                    "-map",
                    "0:a:0?",
                    "-vsync",
                    "passthrough",
                    "-f",
                    "framemd5",
                    "-"))
            .out(),
        "video");
  }

  private String title(String name) {
    return "library/" + folder.getFileName() + "/" + name;
  }

  private String rtsp(String name) {
    return node.rtspUrl("library", folder.getFileName() + "/" + name);
  }
}
