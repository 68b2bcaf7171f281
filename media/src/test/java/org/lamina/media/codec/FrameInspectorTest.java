package org.lamina.media.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.media.sdp.Track;
import org.lamina.media.time.Landmark;

class FrameInspectorTest {
  @ParameterizedTest
  @CsvSource({
    "H264, 6588, KEY",
    "H264, 7c8588 7c4500, KEY",
    "H264, 419a, REFERENCE",
    "H264, 019e, DISPOSABLE",
    "H264, 4140, CONTINUATION",
    "H264, 6742, PLAIN",
    "H264, 4188, REFERENCE",
    "H264, 0606018480 4188, OPEN_KEY",
    "H264, 0606018480 419a, REFRESH",
    "H265, 260180, KEY",
    "H265, 62019580, OPEN_KEY",
    "H265, 020180, REFERENCE",
    "H265, 000180, DISPOSABLE",
    "H265, 020280, DISPOSABLE",
    "MP4V-ES, 0000 01b610, KEY",
    "MP4V-ES, 000001b650, REFERENCE",
    "MP4V-ES, 000001b690, DISPOSABLE",
    "VP8, 6588, PLAIN"
  })
  void tellsAFramesRole(String encoding, String packets, FrameRole role) {
    assertThat(inspect(encoding, packets).role()).isEqualTo(role);
  }

  @ParameterizedTest
  @ValueSource(strings = {"7c858801 7c4502", "6742 65880102", "7800026742000465880102"})
  void aFingerprintIgnoresPacketsAndParameterSets(String packets) {
    assertThat(inspect("H264", packets).fingerprint())
        .isEqualTo(inspect("H264", "65880102").fingerprint())
        .isNotEqualTo(inspect("H264", "65880103").fingerprint());
  }

  @Provide
  Arbitrary<String> packets() {
    Arbitrary<String> anyByte = Arbitraries.bytes().map(HexFormat.of()::toHexDigits);
    return Arbitraries.oneOf(
            anyByte,
            Arbitraries.of(
                " ", " 78", " 7c", " 06", " 6001", " 6201", "00", "0002", "0003", "ff", "000001b6"))
        .list()
        .ofMaxSize(30)
        .map(parts -> String.join("", parts));
  }

  @Property(seed = "16", tries = 2000)
  void anyBytesGetAPrint(@ForAll("packets") String packets) {
    for (String encoding : List.of("H264", "H265", "MP4V-ES", "VP8")) {
      assertThat(inspect(encoding, packets).fingerprint()).isNotEqualTo(Landmark.NO_FINGERPRINT);
    }
  }

  private static FrameInspector inspect(String encoding, String packets) {
    FrameInspector inspector =
        FrameInspector.forTrack(new Track("video", encoding, 90_000, Map.of(), "", "")).get();
    for (String packet : packets.split(" ", -1)) {
      inspector.inspect(ByteBuffer.wrap(HexFormat.of().parseHex(packet)));
    }
    return inspector;
  }
}
