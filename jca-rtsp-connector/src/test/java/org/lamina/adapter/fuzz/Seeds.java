package org.lamina.adapter.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** Sound inputs from which the search starts. */
public final class Seeds {
  private Seeds() {}

  /** Writes a parser's seeds into a folder. */
  public static void main(String[] parserAndFolder) throws IOException {
    Path folder = Files.createDirectories(Path.of(parserAndFolder[1]));
    String parser = parserAndFolder[0];
    for (byte[] seed :
        FileParsers.NAMES.contains(parser) ? FileParsers.seeds(parser) : of(parser)) {
      Files.write(folder.resolve("seed-" + Integer.toHexString(Arrays.hashCode(seed))), seed);
    }
  }

  static List<byte[]> of(String parser) {
    return switch (parser) {
      case "rtsp" ->
          text(
              "PLAY rtsp://n/o/a RTSP/1.0\r\nCSeq: 1\r\nContent-Length: 2\r\n\r\nab$\0\0\1x",
              "RTSP/1.0 200 OK\r\nCSeq: 1\r\n\r\njunk$\0\n$\0\0\4\u0080ANNOUNCE * RTSP/1.0\n\n",
              "npt=0:01:02.5-70\nclock=20300101T080000.5Z-20300101T090000Z\nabc;timeout=60",
              "RTP/AVP;unicast;client_port=1-2,RTP/AVP/TCP;interleaved=0-1;ssrc=1\nurl=a;seq=1;rtptime=2",
              "RTP/AVP;multicast;destination=239.1.2.3;port=4-5;ttl=1");
      case "ranges" ->
          text(
              "\r\n--b\r\nContent-Range: bytes 7-8/100\r\n\r\nab\r\n--b\r\nContent-Range: bytes 0-0/*\r\n\r\nc\r\n--b--\r\n");
      case "sdp" ->
          text(
              "a=range:npt=0-6\nm=video 0 RTP/AVP 96\na=rtpmap:96 H264/90000\na=fmtp:96 sprop-parameter-sets=Z0LAHtoCgL/lwEQ=\n",
              "a=range:clock=20300101T080000Z-20300101T080100Z;20300101T080200Z-20300101T080300Z\nm=audio 0 RTP/AVP 8\na=ptime:20");
      case "rtp" ->
          hex(
              "000e80e000010000000000000000"
                  + "6588"
                  + "0e80e000020002bf2000000000"
                  + "6588"
                  + "0d80800001000000000000000155",
              "081e90e000010000000000000000abac000383aa7e8000000000800000006588");
      case "rtcp" ->
          hex(
              "80c80006" + "00".repeat(24) + "81cb000100000007",
              "81c90007" + "00".repeat(28) + "81cd0003" + "00".repeat(12));
      case "payload" ->
          hex(
              "006588840021ff",
              "804188840021ff",
              "00180002678800026588",
              "61620193aa",
              "02000001b610",
              "006742c01e80000000016880000001658884",
              "0140010c0000012601af",
              "020000012008000001b610");
      default ->
          hex(
              "00".repeat(44)
                  + "000001"
                  + "00000001"
                  + "0000000000000074"
                  + "000000000001"
                  + "00".repeat(20)
                  + "00000011"
                  + "2400000d80e000000000000000000000ff");
    };
  }

  private static List<byte[]> text(String... inputs) {
    return Arrays.stream(inputs).map(input -> input.getBytes(UTF_8)).toList();
  }

  private static List<byte[]> hex(String... inputs) {
    return Arrays.stream(inputs).map(HexFormat.of()::parseHex).toList();
  }
}
