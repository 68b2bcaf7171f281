package org.lamina.media.frame;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.lamina.media.codec.AccessUnit;
import org.lamina.media.codec.FrameInspector;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.codec.KeyFrameRewriter;
import org.lamina.media.codec.PayloadFormat;
import org.lamina.media.rtp.ParameterList;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;

class AccessUnitTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final String AAC = "sizelength=13;indexlength=3;indexdeltalength=3;config=1188";

  /** Lengths about the points at which a part needs one more packet, and any others. */
  @Provide
  Arbitrary<List<Integer>> lengths() {
    return Arbitraries.oneOf(
            Arbitraries.integers().between(4, 8000),
            Arbitraries.integers().between(1384, 1392),
            Arbitraries.integers().between(2770, 2778))
        .list()
        .ofMinSize(1)
        .ofMaxSize(4);
  }

  @Property(seed = "21", tries = 200)
  void nalUnitsComeBackFromTheirFrame(
      @ForAll("lengths") List<Integer> lengths, @ForAll boolean h265) {
    Track track = track("video", h265 ? "H265" : "H264", "");
    String slice = h265 ? "2601af" : "6588";

    Frame frame = assertRoundTrip(track, lengths.stream().map(n -> part(slice, n)).toList());

    assertThat(frame.role()).isEqualTo(FrameRole.KEY);
    assertThat(frame.packets()).allMatch(p -> p.payload().limit() <= PayloadFormat.MAX_PAYLOAD);
  }

  @Property(seed = "22", tries = 200)
  void otherFormatsComeBackFromTheirFrame(@ForAll("lengths") List<Integer> lengths) {
    assertRoundTrip(track("audio", "MPEG4-GENERIC", AAC), List.of(part("21", lengths.get(0))));
    assertRoundTrip(track("video", "MP4V-ES", ""), List.of(part("000001b610", lengths.get(0) + 1)));
    assertRoundTrip(track("audio", "G729", ""), lengths.stream().map(n -> part("", n)).toList());
  }

  @Test
  void anOriginsAggregatesFragmentsAndLateSlicesMakeOneUnit() {
    Track track = track("video", "H264", "");
    List<Frame> frames =
        List.of(
            frame(track, 9, "1800026742000268ce", "7c858801", "7c4502"), frame(track, 9, "6540"));

    assertThat(Depacketizer.units(track, frames))
        .singleElement()
        .satisfies(
            unit ->
                assertThat(hex(unit.parts())).containsExactly("6742", "68ce", "65880102", "6540"));
  }

  @Test
  void aacPacketsMayHoldSeveralFramesOrAPieceOfOne() {
    Track track = track("audio", "MPEG4-GENERIC", AAC);
    List<Frame> frames =
        List.of(
            frame(track, 0, "002000100008aaaabb"),
            frame(track, 2048, "00100018cccc"),
            frame(track, 2048, "00100018dd"),
            frame(track, 3072, "00100018ee"));

    List<AccessUnit> units = Depacketizer.units(track, frames);

    assertThat(units).extracting(AccessUnit::ticks).containsExactly(0L, 1024L, 2048L);
    assertThat(units)
        .flatExtracting(unit -> hex(unit.parts()))
        .containsExactly("aaaa", "bb", "ccccdd");
    assertThat(hex(units.get(0).configuration())).containsExactly("1188");
  }

  @Test
  void reorderedPicturesAreDecodedInTurnAndInTime() {
    Track track = track("video", "H264", "");
    List<Frame> frames =
        List.of(
            frame(track, 0, "6588"),
            frame(track, 30, "419a"),
            frame(track, 10, "019e"),
            frame(track, 20, "019e"));

    List<AccessUnit> units = Depacketizer.units(track, frames);

    assertThat(units).extracting(AccessUnit::decodeTicks).containsExactly(-10L, 0L, 10L, 20L);
    assertThat(units)
        .extracting(AccessUnit::randomAccess)
        .containsExactly(true, false, false, false);
  }

  @Test
  void aUnitsOwnParameterSetsReplaceThoseOfTheSdp() {
    Track track = track("video", "H264", "sprop-parameter-sets=Z0LAHto=,aM48gA==");
    AccessUnit unit =
        Depacketizer.units(track, List.of(frame(track, 0, "68ce3880", "6588"))).get(0);

    assertThat(hex(unit.configuration())).containsExactly("6742c01eda", "68ce3880");
  }

  @Test
  void anOpenKeyFrameOfH265BecomesABrokenLink() {
    Track track = track("video", "H265", "");
    Frame key = frame(track, 0, "4401c172", "620195af01", "62015502");

    AccessUnit rewritten =
        KeyFrameRewriter.of(Depacketizer.units(track, List.of(key)).get(0), 1).orElseThrow();

    assertThat(hex(rewritten.parts())).containsExactly("4401c172", "2401af0102");
    assertThat(key.role()).isEqualTo(FrameRole.OPEN_KEY);
    assertThat(Packetizer.frame(0, rewritten, List.of()).role()).isEqualTo(FrameRole.KEY);
  }

  private static Frame assertRoundTrip(Track track, List<byte[]> parts) {
    Frame frame =
        Packetizer.frame(0, new AccessUnit(track, 1L << 33, 1L << 33, true, parts), List.of());

    assertThat(frame.length())
        .isEqualTo(
            parts.stream()
                .mapToInt(part -> PayloadFormat.of(track).storedLength(part.length))
                .sum());
    List<AccessUnit> units = Depacketizer.units(track, List.of(frame));
    assertThat(units).hasSize(1);
    assertThat(units.get(0).with(parts))
        .isEqualTo(new AccessUnit(track, 1L << 33, 1L << 33, true, parts));
    assertThat(hex(units.get(0).parts())).isEqualTo(hex(parts));
    return frame;
  }

  /** With no zero after its start, and so no start code. */
  private static byte[] part(String start, int length) {
    byte[] part = new byte[length];
    Random random = new Random(length);
    for (int i = 0; i < length; i++) {
      part[i] = (byte) (1 + random.nextInt(255));
    }
    return ByteBuffer.wrap(part).put(HEX.parseHex(start)).array();
  }

  private static Frame frame(Track track, long ticks, String... payloads) {
    List<RtpPacket> packets =
        RtpPacket.header(96, (int) ticks)
            .withPayloads(
                Stream.of(payloads).map(HEX::parseHex).map(ByteBuffer::wrap).toList(), true);
    return Frame.of(0, track, ticks, FrameInspector.of(track, packets), packets);
  }

  private static List<String> hex(List<byte[]> parts) {
    return parts.stream().map(HEX::formatHex).toList();
  }

  private static Track track(String kind, String encoding, String parameters) {
    return new Track(
        kind, encoding, 90_000, ParameterList.parse(parameters), "", "m=x 0 RTP/AVP 96\r\n");
  }
}
