package org.lamina.adapter.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandler;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.lamina.adapter.rtsp.MulticastTransport;
import org.lamina.adapter.rtsp.OriginDecoder;
import org.lamina.adapter.rtsp.Printable;
import org.lamina.adapter.rtsp.RtspDecoder;
import org.lamina.adapter.rtsp.SessionHeader;
import org.lamina.adapter.rtsp.TransportHeader;
import org.lamina.adapter.source.file.RefusedRead;
import org.lamina.adapter.source.http.PartialContent;
import org.lamina.media.Refusal;
import org.lamina.media.codec.AccessUnit;
import org.lamina.media.codec.FrameInspector;
import org.lamina.media.codec.KeyFrameRewriter;
import org.lamina.media.codec.NalFragmenter;
import org.lamina.media.codec.NalUnits;
import org.lamina.media.codec.ParameterSets;
import org.lamina.media.codec.PictureOrder;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Depacketizer;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Packetizer;
import org.lamina.media.frame.Tracks;
import org.lamina.media.layering.Layering;
import org.lamina.media.rtp.ParameterList;
import org.lamina.media.rtp.Rtcp;
import org.lamina.media.rtp.RtcpFeedback;
import org.lamina.media.rtp.RtpInfo;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.RetransmissionOffer;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.sdp.SdpOffer;
import org.lamina.media.sdp.Track;
import org.lamina.media.segment.Segment;
import org.lamina.media.time.ClockRange;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.NptRange;
import org.lamina.media.timeline.BlockBuilder;
import org.lamina.media.timeline.PlayClaim;
import org.lamina.media.timeline.Take;
import org.lamina.media.timeline.TitleEvidence;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

/**
 * What each parser must do with any bytes: read them, or refuse them in its own way. {@code
 * tools/fuzz} lets Jazzer search for bytes that break that, and {@link ParsersTest} keeps what it
 * found.
 */
public final class Parsers {
  static final Map<String, Consumer<byte[]>> BY_NAME =
      Map.of(
          "rtsp",
          Parsers::rtsp,
          "sdp",
          Parsers::sdp,
          "rtp",
          Parsers::rtp,
          "rtcp",
          Parsers::rtcp,
          "payload",
          Parsers::payload,
          "ranges",
          Parsers::ranges,
          "segment",
          Parsers::segment);

  private static final List<String> FORMATS = List.of("H264", "H265", "MP4V-ES", "JPEG");
  private static final String SETS =
      "sprop-parameter-sets=Z0LAHtoCgL/lwEQAAAMABAAAAwDIPFi6gA==,aM48gA==";

  private Parsers() {}

  /** Jazzer's way in. */
  public static void fuzzerTestOneInput(byte[] bytes) {
    String parser = System.getProperty("parser");
    BY_NAME.getOrDefault(parser, file -> FileParsers.parse(parser, file)).accept(bytes);
  }

  private static void ranges(byte[] bytes) {
    try {
      new PartialContent(
              new ByteArrayInputStream(bytes),
              100,
              (offset, part) -> assertThat(offset + part.remaining()).isBetween(1L, 100L))
          .readMultiple("multipart/byteranges; boundary=b");
    } catch (IOException refused) {
      assertThat(refused).isInstanceOf(RefusedRead.class);
    }
  }

  private static void rtsp(byte[] bytes) {
    for (ChannelHandler decoder :
        List.of(
            new RtspDecoder((number, packet) -> {}),
            new OriginDecoder(number -> number < 4, (number, packet) -> {}))) {
      var channel = new EmbeddedChannel(decoder);
      channel.writeInbound(Unpooled.wrappedBuffer(bytes, 0, bytes.length / 2));
      channel.writeInbound(
          Unpooled.wrappedBuffer(bytes, bytes.length / 2, bytes.length - bytes.length / 2));
      channel.finishAndReleaseAll();
    }
    for (String line : new String(bytes, UTF_8).split("\n", 8)) {
      NptRange.parse(line).ifPresent(range -> assertThat(range.toString()).startsWith("npt="));
      ClockRange.parse(line)
          .forEach(range -> assertThat(ClockRange.parse(range.toString())).containsExactly(range));
      TransportHeader.parse(line)
          .forEach(choice -> assertThat(TransportHeader.parse(choice.toString())).hasSize(1));
      MulticastTransport.parse(line)
          .ifPresent(
              group -> assertThat(MulticastTransport.isPreferred(group.toString())).isTrue());
      RtpInfo.parse(line).forEach(entry -> assertThat(entry.toString()).startsWith("url="));
      assertThat(SessionHeader.parse(line).timeoutSeconds()).isPositive();
      assertThat(Printable.of(line)).doesNotContain("\r", "\n");
    }
  }

  /** What is stored of a description must read back as itself, or its title would seem changed. */
  private static void sdp(byte[] bytes) {
    Description read;
    try {
      read = Sdp.parse(new String(bytes, UTF_8)).withStandardClocks().description();
    } catch (Refusal refused) {
      return;
    }
    try {
      assertThat(Sdp.parse(read.media()).description().media()).isEqualTo(read.media());
      Title title = new Title(new TitleName("o", "a"), new UUID(1, 2), read);
      assertThat(
              Sdp.parse(SdpOffer.write(title, "rtsp://node/o/a", RetransmissionOffer.REPEAT, false))
                  .description())
          .isEqualTo(read);
      Tracks.of(read)
          .all()
          .forEach(
              track -> {
                assertThat(PictureOrder.longestStep(track).orElse(1)).isPositive();
                new ParameterSets(track).startWithDescribed();
              });
    } catch (Refusal refused) {
      throw new AssertionError(refused);
    }
  }

  /** A stream of packets, through the whole intake and into layers. */
  private static void rtp(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    int choice = in.hasRemaining() ? in.get() & 0xff : 0;
    Tracks tracks =
        Tracks.of(
            List.of(
                track(choice),
                new Track("audio", "PCMU", 8000, Map.of(), "", "m=audio 0 RTP/AVP 0\r\n")));
    MediaTime from = MediaTime.ofSeconds((choice & 4) == 0 ? 0 : 3);
    var info = Map.of(0, new RtpInfo("", 1, 0), 1, new RtpInfo("", 1, 0));
    var claim =
        new PlayClaim(
            from,
            from,
            info,
            (choice & 8) == 0 ? null : Instant.EPOCH,
            PlayClaim.Confirmation.SHOWN,
            PlayClaim.Basis.ANNOUNCED);
    BlockBuilder intake =
        new BlockBuilder(
            tracks,
            claim,
            Landmark.at(from),
            MediaTime.ofSeconds(20),
            (choice & 16) != 0,
            TitleEvidence.NONE,
            new Layers(tracks));
    for (RtpPacket packet : packets(in)) {
      intake.packet(packet.ssrc() & 1, packet, (packet.ssrc() & 6) == 6);
    }
    intake.finish(true);
  }

  private static void rtcp(byte[] bytes) {
    assertThat(Rtcp.read(Unpooled.wrappedBuffer(bytes)).packetsSent().orElse(0)).isNotNegative();
    RtcpFeedback.read(
        Unpooled.wrappedBuffer(bytes),
        new RtcpFeedback.Listener() {
          @Override
          public void report(RtcpFeedback.Report report) {}

          @Override
          public void arrived(int ssrc, int sequence, double delay) {}

          @Override
          public void missing(int ssrc, int sequence) {}
        });
  }

  private static void payload(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    int choice = in.hasRemaining() ? in.get() & 0xff : 0;
    Track track = track(choice);
    FrameInspector inspector = FrameInspector.forTrack(track).get();
    // Short inputs stand for long packets too.
    byte[] payload =
        Arrays.copyOf(
            Arrays.copyOfRange(bytes, in.position(), bytes.length),
            in.remaining() + 500 * (choice >> 5));
    RtpPacket packet = Take.packet(1, 2, true, payload);
    inspector.inspect(packet.payload());
    List<RtpPacket> pieces = NalFragmenter.of(inspector, packet);
    assertThat(pieces.get(pieces.size() - 1).marker()).isTrue();
    for (AccessUnit unit :
        Depacketizer.units(track, List.of(Frame.of(0, track, 2, inspector, pieces)))) {
      AccessUnit rewritten = KeyFrameRewriter.of(unit, choice).orElse(unit);
      assertThat(rewritten.parts()).isNotEmpty().hasSameSizeAs(unit.parts());
      assertThat(Packetizer.packets(rewritten)).allMatch(piece -> piece.array().length <= 0xffff);
    }
    List<RtpPacket> separated = NalUnits.separated(inspector, pieces);
    assertThat(separated.get(separated.size() - 1).marker()).isTrue();
    var sets = new ParameterSets(track);
    sets.startWithDescribed();
    assertThat(ParameterSets.behindSpare(track, sets.complete(separated, inspector)))
        .hasSizeGreaterThanOrEqualTo(separated.size());
  }

  /** With its checksum made right, or the search would never get past that. */
  private static void segment(byte[] bytes) {
    ByteBuffer file = ByteBuffer.allocate(10 + bytes.length).putInt(0x4c534547).putShort((short) 1);
    CRC32C crc = new CRC32C();
    crc.update(bytes);
    try {
      Segment.parse(file.putInt((int) crc.getValue()).put(bytes).clear())
          .entries()
          .forEach(
              entry ->
                  assertThat((long) entry.frame().offset() + entry.frame().length())
                      .isBetween(0L, (long) file.limit()));
    } catch (IOException refused) {
      assertThat(refused).hasMessageStartingWith("it");
    }
  }

  private static Track track(int choice) {
    return new Track(
        "video",
        FORMATS.get(choice & 3),
        90_000,
        ParameterList.parse(SETS),
        "",
        "m=video 0 RTP/AVP 96\r\n");
  }

  /** Each behind one byte of length. */
  private static List<RtpPacket> packets(ByteBuffer in) {
    List<RtpPacket> packets = new ArrayList<>();
    while (in.hasRemaining()) {
      int length = in.get() & 0xff;
      byte[] packet = new byte[Math.min(length, in.remaining())];
      in.get(packet);
      RtpPacket.parse(packet).ifPresent(packets::add);
    }
    return packets;
  }

  private record Layers(Tracks tracks) implements BlockBuilder.Sink {
    @Override
    public void closed(BlockFrames footage, boolean whole, boolean placed) {
      if (whole && placed) {
        assertThat(Layering.split(tracks, footage).stream().mapToInt(List::size).sum())
            .isEqualTo(footage.size());
        footage.frames().forEach(frame -> assertThat(frame.packets()).isNotEmpty());
      }
    }

    @Override
    public void opened(BlockFrames footage) {}

    @Override
    public void overran() {}

    @Override
    public void landmarkMissing() {}
  }
}
