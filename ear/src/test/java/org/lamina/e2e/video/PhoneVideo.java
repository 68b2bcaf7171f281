package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.lamina.e2e.Node;

/** A portrait video in a library, with sound in two languages and subtitles beside it. */
record PhoneVideo(Path folder) {
  static final String NAME = "phone.mp4";

  /** In a folder below the library's own. */
  static PhoneVideo make(Path folder) throws Exception {
    var phone = new PhoneVideo(folder);
    Ffmpeg.run(
        "-f lavfi -i testsrc2=s=160x90:r=10:d=5 -f lavfi -i sine=r=48000:d=5 -map 0 -map 1 -map 1 -c:v libx264"
            + " -preset ultrafast -g 20 -metadata:s:a:0 language=eng -metadata:s:a:1 language=deu {}",
        phone.unturned());
    Ffmpeg.run(
        "-i {} -map 0 -c copy -metadata:s:v rotate=270 {}", phone.unturned(), folder.resolve(NAME));
    phone.subtitle("Grüße aus Köln");
    return phone;
  }

  /** The child's origin is the parent's library. */
  static void assertReachesAChild(Node parent, Node child) throws Exception {
    PhoneVideo phone = make(Files.createTempDirectory(parent.home().resolve("library"), "phone"));
    child.api().putOrigin("phones", parent.rtspUrl("library", "").replaceFirst("/$", ""));
    String url = HlsClient.url(child, "phones/" + phone.path());
    assertHasItsTracks(url, "Grüße aus Köln");
    assertThat(
            Command.run(
                    List.of(
                        "ffprobe",
                        "-v",
                        "error",
                        "-show_entries",
                        "stream_side_data=rotation",
                        url))
                .out())
        .contains("rotation=-90");
  }

  static void assertHasItsTracks(String url, String cue) throws Exception {
    HlsClient client = HlsClient.open(url);
    assertThat(client.found("TYPE=AUDIO.*LANGUAGE=\"(\\w+)\"")).containsOnly("en", "de");
    URI playlist = client.index().resolve(client.found("TYPE=SUBTITLES.*URI=\"([^\"]+)\"").get(0));
    for (URI segment : HlsClient.listed(playlist, HlsClient.text(playlist)).subList(0, 2)) {
      assertThat(HlsClient.text(segment)).contains(cue);
    }
    client.end();
  }

  /** The same pictures with no rotation. */
  Path unturned() {
    return folder.resolve("wide.mp4");
  }

  String path() {
    return folder.getFileName() + "/" + NAME;
  }

  void subtitle(String cue) throws IOException {
    Files.writeString(
        folder.resolve("phone.de.srt"),
        "1\r\n00:00:00,500 --> 00:00:04,900\r\n<i>" + cue + "</i>\r\n",
        UTF_16);
  }
}
