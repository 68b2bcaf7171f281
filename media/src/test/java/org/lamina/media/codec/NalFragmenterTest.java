package org.lamina.media.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;
import org.lamina.media.timeline.Take;

class NalFragmenterTest {
  @ParameterizedTest
  @CsvSource({
    "H264, 65, 7c85 7c05 7c45",
    "H264, 7c85, 7c85 7c05 7c05",
    "H264, 7c45, 7c05 7c05 7c45",
    "H265, 2601, 620193 620113 620153",
    "H265, 620153, 620113 620113 620153"
  })
  void aLargePacketIsSplitAndKeepsItsFingerprint(String encoding, String header, String headers) {
    byte[] payload = new byte[3000];
    new Random(1).nextBytes(payload);
    ByteBuffer.wrap(payload).put(HexFormat.of().parseHex(header));
    RtpPacket packet = Take.packet(1, 2, true, payload);
    var inspectors =
        FrameInspector.forTrack(new Track("video", encoding, 90_000, Map.of(), "", ""));
    FrameInspector whole = inspectors.get();
    whole.inspect(packet.payload());

    List<RtpPacket> pieces = NalFragmenter.of(whole, packet);

    int length = encoding.equals("H264") ? 2 : 3;
    assertThat(pieces)
        .extracting(piece -> HexFormat.of().formatHex(piece.array(), 12, 12 + length))
        .containsExactly(headers.split(" ", 0));
    assertThat(pieces).extracting(RtpPacket::marker).containsExactly(false, false, true);
    FrameInspector split = inspectors.get();
    pieces.forEach(piece -> split.inspect(piece.payload()));
    assertThat(split.fingerprint()).isEqualTo(whole.fingerprint());
  }
}
