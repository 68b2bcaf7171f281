package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/** A player over TCP that a test steers. It fails on any break in a track's sequence numbers. */
final class Player implements AutoCloseable {
  private final String url;
  private final Wire wire;
  private final List<Integer> rates;
  private final int[] rtpTimes;
  private final int[] sequences;
  private final Set<Integer> ended = new HashSet<>();
  private final List<Double> clockOffsets = new ArrayList<>();
  private final boolean strict;
  private String session;
  private Recording recording;
  private final List<ByteBuffer> extensions = new ArrayList<>();
  private final Set<Long> payloads = new HashSet<>();
  private final String sdp;
  private Wire.Answer played;
  private double zero;
  private double scale;
  private int longest;
  private long bytes;

  Player(String url) throws IOException {
    this(url, InetAddress.getLoopbackAddress());
  }

  Player(String url, InetAddress from) throws IOException {
    this(url, URI.create(url).getPort(), from);
  }

  /** Connects to a port, whatever the URL names. */
  Player(String url, int port, InetAddress from) throws IOException {
    this.url = url;
    wire = new Wire(port, from, this::packet);
    Wire.Answer description = ok(wire.ask("DESCRIBE", url));
    sdp = description.body();
    strict = "Lamina".equals(description.header("Server"));
    rates =
        matches("a=rtpmap:\\d+ [^/]+/(\\d+)", description.body()).stream()
            .map(Integer::valueOf)
            .toList();
    rtpTimes = new int[rates.size()];
    sequences = new int[rates.size()];
    Arrays.fill(sequences, -1);
    List<String> controls =
        matches(
            "a=control:(\\S+)", description.body().substring(description.body().indexOf("\nm=")));
    for (int i = 0; i < controls.size(); i++) {
      String transport = "Transport: RTP/AVP/TCP;unicast;interleaved=" + 2 * i + "-" + (2 * i + 1);
      Wire.Answer answer =
          ok(
              ask(
                  "SETUP",
                  (controls.get(i).startsWith("rtsp:") ? "" : description.header("Content-Base"))
                      + controls.get(i),
                  transport));
      session = answer.header("Session").split(";", 0)[0];
    }
  }

  static Recording playWhole(String url) throws IOException {
    try (Player player = new Player(url)) {
      return player.play("npt=0-").toEnd();
    }
  }

  /** Starts a new recording. */
  Player play(String range, String... headers) throws IOException {
    Wire.Answer answer =
        ok(
            request(
                "PLAY",
                Stream.concat(Stream.of("Range: " + range), Arrays.stream(headers))
                    .toArray(String[]::new)));
    return begin(answer);
  }

  /** The same, or false if the node refuses. */
  boolean tryToPlay(String range) throws IOException {
    Wire.Answer answer = request("PLAY", "Range: " + range);
    if (answer.status() == 200) {
      begin(answer);
    }
    return answer.status() == 200;
  }

  private Player begin(Wire.Answer answer) {
    announced(answer);
    recording = Recording.empty(zero, rates.size());
    ended.clear();
    clockOffsets.clear();
    return this;
  }

  /** Goes on with the same recording. */
  Player resume() throws IOException {
    announced(ok(request("PLAY")));
    ended.clear();
    return this;
  }

  Player pause() throws IOException {
    ok(request("PAUSE"));
    return this;
  }

  Wire.Answer request(String method, String... headers) throws IOException {
    return ask(method, url, headers);
  }

  /** Reads until a frame of the first track at this time or later has come. */
  Recording until(double seconds) throws IOException {
    while (ended.size() < rates.size()
        && recording.video().stream().noneMatch(frame -> frame.time() >= seconds)) {
      wire.read();
    }
    return recording();
  }

  /** Reads until every track has said BYE. */
  Recording toEnd() throws IOException {
    return until(Double.MAX_VALUE);
  }

  Recording recording() {
    return new Recording(
        recording.start(), recording.tracks().stream().map(List::copyOf).toList(), bytes);
  }

  String sdp() {
    return sdp;
  }

  /** A header of the answer to the latest PLAY. */
  String answered(String header) {
    return played.header(header);
  }

  /** The RTP header extensions that have come on the first track. */
  List<ByteBuffer> extensions() {
    return extensions;
  }

  /** A checksum of each packet's payload, whereas a recording knows a frame by its last. */
  Set<Long> payloads() {
    return payloads;
  }

  /** By which the audit knows the viewing. */
  int localPort() {
    return wire.localPort();
  }

  int longestPacket() {
    return longest;
  }

  /** For each sender report since PLAY, its wall-clock time less its media time, in seconds. */
  List<Double> clockOffsets() {
    return clockOffsets;
  }

  @Override
  public void close() throws IOException {
    wire.close();
  }

  private void announced(Wire.Answer answer) {
    played = answer;
    String range = answer.header("Range");
    zero =
        range.startsWith("clock=")
            ? Recorder.seconds(range.substring("clock=".length()).split("-", 0)[0])
            : Double.parseDouble(matches("npt=([\\d.]+)", range.replace("now", "0")).get(0));
    scale = answer.header("Scale") == null ? 1 : Double.parseDouble(answer.header("Scale"));
    List<String> times = matches("rtptime=(\\d+)", answer.header("RTP-Info"));
    List<String> numbers = matches("seq=(\\d+)", answer.header("RTP-Info"));
    for (int i = 0; i < rates.size(); i++) {
      rtpTimes[i] = Integer.parseUnsignedInt(times.get(i));
      if (strict) {
        assertThat(sequences[i])
            .as("the sequence number goes on")
            .isIn(-1, Integer.valueOf(numbers.get(i)));
        sequences[i] = Integer.parseInt(numbers.get(i));
      }
    }
  }

  private Wire.Answer ask(String method, String target, String... headers) throws IOException {
    return wire.ask(
        method,
        target,
        Stream.concat(
                Arrays.stream(headers), Stream.ofNullable(session).map(id -> "Session: " + id))
            .toArray(String[]::new));
  }

  private void packet(int channel, ByteBuffer packet) {
    int track = channel / 2;
    if (channel % 2 == 1) {
      control(track, packet);
      return;
    }
    int sequence = Short.toUnsignedInt(packet.getShort(2));
    assertThat(sequences[track]).as("the sequence number of track %d", track).isIn(-1, sequence);
    sequences[track] = (sequence + 1) & 0xffff;
    bytes += packet.limit();
    longest = Math.max(longest, packet.limit());
    int payload = (packet.get(0) & 0x10) == 0 ? 12 : 16 + 4 * packet.getShort(14);
    if (payload > 12 && track == 0) {
      extensions.add(packet.slice(12, payload - 12));
    }
    CRC32C print = new CRC32C();
    print.update(packet.slice(payload, packet.limit() - payload));
    payloads.add(print.getValue());
    if (packet.get(1) < 0) {
      recording
          .tracks()
          .get(track)
          .add(new Recording.Frame(time(track, packet.getInt(4)), print.getValue()));
    }
  }

  private void control(int track, ByteBuffer packet) {
    for (int at = 0; at < packet.limit(); at += 4 + 4 * packet.getShort(at + 2)) {
      int type = packet.get(at + 1) & 0xff;
      if (type == 200) {
        double wallClock =
            Integer.toUnsignedLong(packet.getInt(at + 8))
                + Integer.toUnsignedLong(packet.getInt(at + 12)) / 0x1p32;
        clockOffsets.add(wallClock - time(track, packet.getInt(at + 16)));
      } else if (type == 203) {
        ended.add(track);
      }
    }
  }

  private double time(int track, int timestamp) {
    return zero + scale * (timestamp - rtpTimes[track]) / (double) rates.get(track);
  }

  private static Wire.Answer ok(Wire.Answer answer) {
    assertThat(answer.status()).as("%s", answer).isEqualTo(200);
    return answer;
  }

  private static List<String> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
