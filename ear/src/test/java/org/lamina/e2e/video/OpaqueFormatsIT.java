package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.e2e.Node;
import org.lamina.media.rtp.Rtcp;

/** Formats whose key frames Lamina cannot read, across two fills. */
class OpaqueFormatsIT {
  private static final int RATE = 752_000;
  private static final String PICTURES = "-f lavfi -i testsrc2=size=160x120:rate=15,hue=h=%d0 ";
  private static final String NOISE = "-f lavfi -i anoisesrc=r=8000:seed=%d ";
  private static final Map<String, String> FORMATS =
      Map.of(
          "jpeg.mov", PICTURES + "-c:v mjpeg -pix_fmt yuvj420p -huffman default",
          "call.mov", NOISE + "-c:a pcm_mulaw",
          "talk.mp4", NOISE + "-c:a aac");

  @TempDir static Path folder;

  @TestFactory
  List<DynamicTest> formats() throws Exception {
    Node.shared();
    var stories =
        new Stories()
            .add(
                "live555's transport stream keeps its bytes",
                () -> transportStream(Integer.MAX_VALUE))
            .add("also across two fills", () -> transportStream(500_000))
            .add(
                "another transport stream is not spliced on",
                OpaqueFormatsIT::otherTransportStream);
    for (String name : FORMATS.keySet()) {
      stories.add("a second fill goes on with " + name, () -> twoFills(name, false));
      stories.add("another " + name + " is not spliced on", () -> twoFills(name, true));
    }
    return stories.tests();
  }

  private static Path make(String name, String options, int version) throws Exception {
    Path file = Files.createTempDirectory(folder, "").resolve(name);
    String command = "ffmpeg -v error -nostdin " + options.formatted(version) + " -t 12";
    Command.run(
        Stream.concat(Arrays.stream(command.split(" ", 0)), Stream.of(file.toString())).toList());
    return file;
  }

  private static TransportStreamOrigin live555(int version) throws Exception {
    Path file =
        make("a.ts", PICTURES + "-c:v libx264 -preset ultrafast -g 15 -muxrate " + RATE, version);
    var origin = new TransportStreamOrigin(Files.readAllBytes(file), RATE);
    origin.likeLive555 = true;
    return origin;
  }

  private static void transportStream(int breaksAt) throws Exception {
    try (var origin = live555(1);
        Site site = new Site(Node.shared(), origin.port(), Site.NEVER_THIN)) {
      origin.breaksAt = breaksAt;
      for (int viewing = 0; viewing < 2; viewing++) {
        var got = new ByteArrayOutputStream();
        play(site, "a.ts", got, Integer.MAX_VALUE);
        assertThat(Arrays.mismatch(got.toByteArray(), origin.stream))
            .as("the first wrong byte")
            .isEqualTo(-1);
        RecordingsIT.cutOnceStored(site, "a.ts", origin.seconds() - 0.1);
      }
    }
  }

  private static void otherTransportStream() throws Exception {
    try (var origin = live555(1);
        var other = live555(9);
        Site site = new Site(Node.shared(), origin.port(), Site.NEVER_THIN)) {
      byte[] first = origin.stream;
      play(site, "a.ts", new ByteArrayOutputStream(), 300_000);
      site.awaitIdle();
      origin.stream = Arrays.copyOf(other.stream, first.length);
      var got = new ByteArrayOutputStream();
      assertThatThrownBy(() -> play(site, "a.ts", got, Integer.MAX_VALUE))
          .isInstanceOf(EOFException.class);
      assertThat(Arrays.mismatch(got.toByteArray(), first)).isEqualTo(got.size());
      await().until(() -> site.cachedBytes("a.ts") == 0);
    }
  }

  private static void twoFills(String name, boolean changes) throws Exception {
    try (var origin = new StockOrigin(make(name, FORMATS.get(name), 1).getParent());
        var other = new StockOrigin(make(name, FORMATS.get(name), 9).getParent());
        Site site = new Site(Node.shared(), origin, Site.NEVER_THIN)) {
      var whole = new ByteArrayOutputStream();
      play(origin.url() + "/" + name, whole, Integer.MAX_VALUE);
      play(site, name, new ByteArrayOutputStream(), whole.size() / 4);
      site.awaitIdle();
      await().atMost(Duration.ofMinutes(1)).until(() -> site.listedUntil(name) > 1);
      assertThat(site.listedUntil(name)).isLessThan(11);
      var got = new ByteArrayOutputStream();
      if (changes) {
        site.link.leadTo(other);
        assertThatThrownBy(() -> play(site, name, got, Integer.MAX_VALUE))
            .isInstanceOf(EOFException.class);
        assertThat(Arrays.mismatch(got.toByteArray(), whole.toByteArray())).isEqualTo(got.size());
        await().until(() -> site.cachedBytes(name) == 0);
      } else {
        play(site, name, got, Integer.MAX_VALUE);
        assertThat(Arrays.mismatch(got.toByteArray(), whole.toByteArray()))
            .as("the first wrong byte of %d and %d", got.size(), whole.size())
            .isEqualTo(-1);
        RecordingsIT.cutOnceStored(site, name, 11.9);
      }
    }
  }

  private static void play(Site site, String name, ByteArrayOutputStream payloads, int bytes)
      throws IOException {
    play(site.url(name), payloads, bytes);
  }

  /** Collects the payloads of a title's one track, up to its end or so many bytes. */
  private static void play(String url, ByteArrayOutputStream payloads, int bytes)
      throws IOException {
    var ended = new AtomicBoolean();
    try (Wire wire =
        new Wire(
            URI.create(url).getPort(),
            (channel, packet) -> {
              if (channel == 0) {
                payloads.writeBytes(
                    ByteBufUtil.getBytes(Unpooled.wrappedBuffer(packet.position(12))));
              } else {
                ended.set(Rtcp.read(Unpooled.wrappedBuffer(packet)).bye());
              }
            })) {
      String sdp = wire.ask("DESCRIBE", url).body();
      String control = sdp.replaceFirst("(?s).*a=control:(\\S+).*", "$1");
      String session =
          "Session: "
              + wire.ask(
                      "SETUP",
                      url + "/" + control,
                      "Transport: RTP/AVP/TCP;unicast;interleaved=0-1")
                  .header("Session")
                  .split(";", 0)[0];
      assertThat(wire.ask("PLAY", url, session, "Range: npt=0-").status()).isEqualTo(200);
      while (!ended.get() && payloads.size() < bytes) {
        wire.read();
      }
    }
  }
}
