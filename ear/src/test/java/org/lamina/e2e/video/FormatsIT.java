package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.e2e.Node;

/** Other formats and ways of transport, between GStreamer's servers and ffmpeg. */
class FormatsIT {
  private static final String LECTURE = "lecture.mp4";
  private static final String WINDOW = "?starttime=19000101T000000Z&endtime=19000101T000012Z";

  @TempDir static Path folder;

  @TestFactory
  List<DynamicTest> formats() throws Exception {
    Node.shared();
    return new Stories()
        .add(
            "MJPEG with G.711",
            () ->
                cached(
                    "jpeg.mov",
                    "-f lavfi -i testsrc2=size=160x120:rate=10 -c:v mjpeg -pix_fmt yuvj420p -huffman default -c:a pcm_alaw"))
        .add("G.711 alone", () -> cached("call.mov", "-c:a pcm_mulaw"))
        .add("AAC alone", () -> cached("talk.mp4", "-c:a aac"))
        .add("a viewer in an HTTP tunnel", FormatsIT::viewerInATunnel)
        .add("an origin in an HTTP tunnel", FormatsIT::originInATunnel)
        .add("GStreamer's ONVIF server", () -> onvif(""))
        .add("the same with no rate control", () -> onvif(",\"fillSpeed\":4"))
        .add("a preload of a lecture at Speed 4", () -> fast(LECTURE))
        .add("a preload of open GOPs at Speed 4", () -> fast("broadcast.mp4"))
        .tests();
  }

  private static void cached(String name, String options) throws Exception {
    Path own = Files.createDirectory(folder.resolve(name));
    String make =
        "ffmpeg -v error -nostdin -f lavfi -i anoisesrc=r=8000:seed=1 " + options + " -t 6";
    Command.run(
        Stream.concat(Arrays.stream(make.split(" ", 0)), Stream.of(own.resolve(name).toString()))
            .toList());
    try (StockOrigin origin = new StockOrigin(own);
        Site site = new Site(Node.shared(), origin, "")) {
      Ffmpeg direct = Ffmpeg.play(origin.url() + "/" + name, "tcp");
      assertThat(direct.audio()).hasSizeGreaterThan(40);
      for (String transport : List.of("tcp", "udp")) {
        Ffmpeg got = Ffmpeg.play(site.url(name), transport);
        assertThat(got.pictures()).isEqualTo(direct.pictures());
        assertThat(got.audio()).isEqualTo(direct.audio());
        RecordingsIT.cutOnceStored(site, name, 5.9);
      }
    }
  }

  private static void viewerInATunnel() throws Exception {
    try (Site site = new Site()) {
      assertThat(Ffmpeg.play(site.url(LECTURE), "http").pictures())
          .isEqualTo(Ffmpeg.ofClip(LECTURE).pictures());
    }
  }

  private static void originInATunnel() throws Exception {
    Node node = Node.shared();
    String fields = "{\"url\":\"" + StockOrigin.shared().url() + "\",\"transport\":\"http\"}";
    assertThat(node.api().send("PUT", "/api/v1/origins/tunnelled", fields).status())
        .isBetween(200, 201);
    Player.playWhole(node.rtspUrl("tunnelled", LECTURE))
        .assertSameAs(StockOrigin.recording(LECTURE));
  }

  private static void onvif(String fields) throws Exception {
    String path = "camera.mp4" + WINDOW;
    List<String> pictures = Ffmpeg.ofClip("camera.mp4").pictures();
    try (StockOrigin origin = new StockOrigin(Clips.folder(), "--onvif");
        Site site = new Site(Node.shared(), origin, fields)) {
      if (fields.isEmpty()) {
        try (Player player = new Player(site.url(path))) {
          assertThat(player.sdp()).contains("clock=19000101T000000Z-19000101T000012Z");
          player.play("npt=9-").toEnd().assertPartOf(StockOrigin.recording("camera.mp4"));
        }
        assertThat(Ffmpeg.play(site.url(path), "tcp").pictures()).isEqualTo(pictures);
      } else {
        site.preload(path, "");
      }
      RecordingsIT.cutOnceStored(site, path, 12);
      Player.playWhole(site.url(path)).assertSameAs(StockOrigin.recording("camera.mp4"));
    }
  }

  private static void fast(String clip) throws Exception {
    try (Site site = new Site(Node.shared(), StockOrigin.shared(), ",\"fillSpeed\":4")) {
      site.preload(clip, "");
      RecordingsIT.cutOnceStored(site, clip, 11.9);
      Player.playWhole(site.url(clip)).assertSameAs(StockOrigin.recording(clip));
    }
  }
}
