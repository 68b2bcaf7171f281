package org.lamina.media.container;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.media.codec.AccessUnit;

/** Forms of Matroska that ffmpeg does not write. */
class MatroskaBlocksTest {
  private static final String LOW_COMPLEXITY = "1190";

  @TempDir Path folder;

  /** The header has the flags, the count less one, and the sizes but the last. */
  @ParameterizedTest
  @CsvSource({"8202ff2dff00, 300, 255, 40", "8602412c5fd2, 300, 255, 40", "8402, 50, 50, 50"})
  void lacedFramesComeOneByOne(String header, int first, int second, int third) throws IOException {
    List<byte[]> frames = List.of(frame(first, 1), frame(second, 2), frame(third, 3));

    List<AccessUnit> units =
        OpenMovie.of(file(aac(LOW_COMPLEXITY), block(0, header, frames), block(64, header, frames)))
            .units(0, 9);

    assertThat(units)
        .extracting(unit -> unit.parts().get(0))
        .containsExactlyElementsOf(Stream.concat(frames.stream(), frames.stream()).toList());
    assertThat(units)
        .extracting(AccessUnit::ticks)
        .containsExactly(0L, 1024L, 2048L, 3072L, 4096L, 5120L);
  }

  /** The length of a frame of MP3 stands in the bytes that are stripped. */
  @Test
  void strippedHeadersComeBackAndTimeLacedFrames() throws IOException {
    byte[] stripping =
        element(
            0x6d80,
            element(
                0x6240, element(0x5034, element(0x4254, hex("03")), element(0x4255, hex("fffb")))));
    byte[] rest = joined(hex("9400"), frame(380, 1));

    List<AccessUnit> units =
        OpenMovie.of(
                file(
                    joined(track(2, "A_MPEG/L3"), stripping),
                    block(0, "8402", List.of(rest, rest, rest))))
            .units(0, 9);

    assertThat(units)
        .extracting(unit -> unit.parts().get(0))
        .containsOnly(joined(hex("fffb"), rest));
    assertThat(units).extracting(AccessUnit::ticks).containsExactly(0L, 2160L, 4320L);
  }

  /** Each configuration has a core of 24 kHz that is played at 48. */
  @ParameterizedTest
  @CsvSource({"2b118800", "eb098800", "131056e598"})
  void highEfficiencyAacKeepsItsConfigurationAndItsPace(String config) throws IOException {
    OpenMovie movie =
        OpenMovie.of(
            file(aac(config), block(0, "8402", List.of(frame(9, 1), frame(9, 2), frame(9, 3)))));

    assertThat(movie.sdp().tracks().get(0).parameters()).containsEntry("config", config);
    assertThat(movie.units(movie.layered(0, 4), 0))
        .extracting(unit -> unit.track().micros(unit.ticks()) / 1000)
        .containsExactly(0L, 42L, 85L);
  }

  /** As Chromium's recorder writes it. */
  @Test
  void h264WithNoConfigurationPlaysFromItsByteStream() throws IOException {
    var ffmpeg = new Ffmpeg(folder);
    Path source = ffmpeg.make(Ffmpeg.SOURCES + Ffmpeg.H264 + "-bf 0 -an a.ts");
    List<byte[]> blocks = new ArrayList<>();
    for (AccessUnit unit : OpenMovie.of(Files.readAllBytes(source)).units(0, 140)) {
      blocks.add(
          block(
              50 * blocks.size(),
              unit.randomAccess() ? "80" : "00",
              unit.parts().stream().map(part -> joined(hex("00000001"), part)).toList()));
    }

    OpenMovie movie =
        OpenMovie.of(file(track(1, "V_MPEG4/ISO/AVC"), blocks.toArray(byte[][]::new)));

    assertThat(ffmpeg.pictures(movie.units(movie.layered(0, 4), 0)))
        .hasSize(140)
        .isEqualTo(ffmpeg.pictures(source));
  }

  private static byte[] aac(String config) {
    return joined(track(2, "A_AAC"), element(0x63a2, hex(config)));
  }

  private static byte[] track(int type, String codec) {
    return joined(
        element(0xd7, hex("01")),
        element(0x83, new byte[] {(byte) type}),
        element(0x86, codec.getBytes(UTF_8)));
  }

  /** Its segment and its one cluster state no size. */
  private static byte[] file(byte[] track, byte[]... blocks) {
    return joined(
        element(0x1a45dfa3),
        hex("18538067ff"),
        element(0x1654ae6b, element(0xae, track)),
        hex("1f43b675ffe78100"),
        joined(blocks));
  }

  private static byte[] block(int millis, String header, List<byte[]> frames) {
    return element(
        0xa3, hex("81%04x%s".formatted(millis, header)), joined(frames.toArray(byte[][]::new)));
  }

  private static byte[] element(int id, byte[]... content) {
    byte[] body = joined(content);
    return joined(
        hex(Integer.toHexString(id)),
        ByteBuffer.allocate(4).putInt(1 << 28 | body.length).array(),
        body);
  }

  private static byte[] frame(int length, int value) {
    byte[] frame = new byte[length];
    Arrays.fill(frame, (byte) value);
    return frame;
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }

  private static byte[] joined(byte[]... pieces) {
    var all = new ByteArrayOutputStream();
    Stream.of(pieces).forEach(all::writeBytes);
    return all.toByteArray();
  }
}
