package org.lamina.media.timeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.codec.ParameterSets;
import org.lamina.media.rtp.ParameterList;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

/** A frame is written as its packets' payloads in hex, with spaces between them. */
class FrameAssemblerTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final String SPS = "6742c01eda";
  private static final String OTHER_SPS = "6742c01edb";
  private static final String PPS = "68ce3c80";
  private static final String OTHER_PPS = "68ce3880";
  private static final String IDR = "65888421";
  private static final String P = "419a24";
  private static final String B = "019e42";
  private static final String SETS = SPS + " " + PPS + " ";
  private static final String OTHER_SETS = OTHER_SPS + " " + OTHER_PPS + " ";
  private static final String SDP = "sprop-parameter-sets=" + base64(SPS) + "," + base64(PPS);

  private final List<ArrivingFrame> arrivals = new ArrayList<>();
  private Track track;
  private FrameAssembler assembler;
  private int timestamp;

  @ParameterizedTest
  @CsvSource({
    "H264, 6742c01eda0000000168ce3c8000000165888421, 6742c01eda 68ce3c80 65888421",
    "H264, 000000016742c01eda00000168ce3c8000000165888421, 6742c01eda 68ce3c80 65888421",
    "H264, 7c8742c01eda00 7c07000168ce3c8000 7c470000016588 , 6742c01eda 68ce3c80 6588",
    "H264, 7c8742c01eda000001 7c0565888421, 6742c01eda 65888421",
    "H264, 7c850000016742c01eda00 7c45000165888421, 6742c01eda 65888421",
    "H264, 18000209f0000c6742c01eda00000165888421, 09f0 6742c01eda 65888421",
    "H264, 09f00000016588842100000165428421, 09f0 6588842100000165428421",
    "H265, 40010c01000000014401c1720000012601af09, 40010c01 4401c172 2601af09",
    "H265, 6201a00c0100 62012000014401c172 6201600000012601af09, 40010c01 4401c172 2601af09",
    "H265, 000000012601af09, 2601af09"
  })
  void unitsBehindStartCodesGetPacketsOfTheirOwn(String encoding, String sent, String stored) {
    open(encoding, "");
    frames(sent);
    assertThat(assembler.finish()).isTrue();
    assertThat(stored()).containsExactly(stored);
    assertThat(arrivals.get(0).frame().role()).isEqualTo(FrameRole.KEY);
  }

  @Test
  void aLongJoinedUnitIsFragmentedAndKeepsItsFingerprint() {
    open("H264", "");
    String slice = IDR + "5a".repeat(70_000);
    String joined = (SPS + "000001" + PPS + "000001" + slice).substring(2);
    frames(
        "7c87" + joined.substring(0, 80_000) + " 7c47" + joined.substring(80_000),
        "7c85" + slice.substring(2, 80_000) + " 7c45" + slice.substring(80_000));
    assertThat(arrivals.get(0).frame().packets()).allMatch(packet -> packet.array().length <= 1472);
    assertThat(arrivals.get(0).frame().fingerprint())
        .isEqualTo(arrivals.get(1).frame().fingerprint());
  }

  @Test
  void fragmentsStayTogetherWhateverTheirMarkersAndTimestamps() {
    open("H264", "");
    assembler.accept(Take.packet(0, 10, true, HEX.parseHex("7c858884")), false);
    assembler.accept(Take.packet(1, 11, true, HEX.parseHex("7c4521")), false);
    assertThat(stored()).containsExactly("7c858884 7c4521");
    assertThat(arrivals.get(0).frame().ticks()).isEqualTo(10);
    assertThat(arrivals.get(0).frame().packets())
        .extracting(RtpPacket::marker)
        .containsExactly(false, true);
  }

  @ParameterizedTest
  @CsvSource({"419a24", "1e65888421", "6742c01eda"})
  void aStreamWithNoKeyFrameIsNotWhole(String frame) {
    open("H264", SDP);
    frames(frame, frame);
    assertThat(assembler.finish()).isFalse();
  }

  @Test
  void eachKeyFrameGetsTheSetsInForce() {
    open("H264", SDP);
    assembler.startAtTheTitlesStart();
    frames(IDR, P, OTHER_SETS + IDR, P, IDR, "09f0 " + IDR);
    assertThat(stored())
        .containsExactly(
            SETS + IDR, P, OTHER_SETS + IDR, P, OTHER_SETS + IDR, "09f0 " + OTHER_SETS + IDR);
    assertThat(
            arrivals.stream()
                .filter(one -> one.frame().role() == FrameRole.KEY)
                .map(one -> one.frame().fingerprint())
                .distinct())
        .hasSize(1);
  }

  @Test
  void afterASeekTheDescribedSetsMayNotHold() {
    open("H264", SDP);
    frames(IDR, OTHER_SETS + IDR, IDR);
    assertThat(stored()).containsExactly(IDR, OTHER_SETS + IDR, OTHER_SETS + IDR);
  }

  @Test
  void aChangeInADisposablePictureIsRepeatedUntilAReferenceHasIt() {
    open("H264", "");
    frames(SETS + IDR, OTHER_PPS + " " + B, P, P);
    assertThat(stored()).endsWith(SPS + " " + OTHER_PPS + " " + P, P);
  }

  @Test
  void afterALossTheSetsAreNotTrusted() {
    open("H264", SDP);
    frames(SETS + IDR, "!" + IDR, IDR, OTHER_SETS + IDR, "!" + IDR, IDR, OTHER_SETS + IDR, IDR);
    assertThat(stored().get(2)).isEqualTo(IDR);
    assertThat(arrivals)
        .extracting(ArrivingFrame::afterLoss)
        .containsExactly(false, true, false, false, true, true, false, false);
  }

  @Test
  void setsPastTheLimitAreNotKept() {
    open("H264", "");
    frames(SPS + "5a".repeat(5000) + " " + IDR, IDR);
    assertThat(stored()).endsWith(IDR);
  }

  @Test
  void h265SetsAreToldApartByTypeAndNumber() {
    String sets = "40010c01 420101" + "11".repeat(12) + "a0 4401c172 44015072 ";
    open("H265", "");
    frames(sets + "2601af09", "44015073 2601af09");
    assertThat(stored().get(1)).isEqualTo(sets.replace("5072", "5073") + "44015073 2601af09");
  }

  @Test
  void anMpeg4KeyFrameGetsTheConfigurationInItsFirstPacket() {
    String described = "000001b001000001200884";
    String other = "000001b001000001200885";
    String key = "000001b310000001b610";
    open("MP4V-ES", "config=" + described);
    assembler.startAtTheTitlesStart();
    frames(key, "000001b650", other + key, key);
    assertThat(stored()).containsExactly(described + key, "000001b650", other + key, other + key);
    assertThat(text(ParameterSets.behindSpare(track, arrivals.get(3).frame().packets())))
        .isEqualTo(other + " " + other + key);
  }

  @ParameterizedTest
  @CsvSource({
    "6742c01eda 68ce3c80 65888421, 6742c01eda",
    "1800056742c01eda000468ce3c80 65888421, 6742c01eda",
    "7c858884 7c4521, 09f0",
    "09f0 65888421,"
  })
  void theFirstPacketAfterASeekIsSpare(String frame, String spare) {
    open("H264", SDP);
    frames(frame);
    assertThat(text(ParameterSets.behindSpare(track, arrivals.get(0).frame().packets())))
        .isEqualTo(spare == null ? frame : spare + " " + frame);
  }

  private void open(String encoding, String parameters) {
    track =
        new Track(
            "video",
            encoding,
            90_000,
            ParameterList.parse(parameters),
            "",
            "m=video 0 RTP/AVP 96\r\n");
    assembler =
        new FrameAssembler(0, track, (stamp, afterLoss) -> OptionalLong.of(stamp), arrivals::add);
  }

  /** An exclamation mark stands for a loss before the frame. */
  private void frames(String... frames) {
    for (String frame : frames) {
      String[] payloads = frame.replace("!", "").split(" ", 0);
      timestamp += 3600;
      for (int i = 0; i < payloads.length; i++) {
        assembler.accept(
            Take.packet(0, timestamp, i == payloads.length - 1, HEX.parseHex(payloads[i])),
            i == 0 && frame.startsWith("!"));
      }
    }
  }

  private List<String> stored() {
    return arrivals.stream().map(arrival -> text(arrival.frame().packets())).toList();
  }

  private static String text(List<RtpPacket> packets) {
    return packets.stream().map(packet -> hex(packet.payload())).collect(Collectors.joining(" "));
  }

  private static String hex(ByteBuffer payload) {
    byte[] bytes = new byte[payload.limit()];
    payload.get(bytes);
    return HEX.formatHex(bytes);
  }

  private static String base64(String hex) {
    return Base64.getEncoder().encodeToString(HEX.parseHex(hex));
  }
}
