package org.lamina.e2e.video;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;

/**
 * A scripted origin, whose faults a test sets before it is asked. It has 25 pictures a second in
 * H.264's packets and a key frame each second. Each picture holds its number, counted from {@link
 * #EPOCH}, and decodes to nothing.
 */
final class Recorder implements AutoCloseable {
  static final Instant EPOCH = Instant.parse("2020-01-01T08:00:00Z");
  static final int RATE = 25;

  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss[.SSSSSS][.SSSSS][.SSSS][.SSS][.SS][.S]'Z'")
          .withZone(ZoneOffset.UTC);

  /** A request, with its headers as they came. */
  record Request(String method, String url, String head) {
    String header(String name) {
      return new Wire.Answer(0, head, "").header(name);
    }
  }

  /** The seconds at which its footage starts and stops, in turn. */
  volatile int[] footage = {0, 6};

  /** The pictures that it lacks besides: from one number up to but not including another. */
  int[] hole = {0, 0};

  /** By how many seconds it misstates the time of the key frame with a number. */
  IntToDoubleFunction misstates = picture -> 0;

  /** Of the SDP; null for none. */
  String range = "npt=0-6";

  /** Of the video in the SDP, with its end; empty for none. */
  String formatLine = "";

  /** More headers of its answers to DESCRIBE, each with its line's end. */
  volatile String headers = "";

  /** The same for SETUP. */
  volatile String setUpHeaders = "";

  /** Changes every picture. */
  volatile int edition;

  /** Answers a request in its place, with a status and perhaps headers; null to leave it. */
  volatile Function<Request, String> interfere = request -> null;

  /** What it answers a PLAY's Range with, in place of the truth; empty for no Range. */
  String claimedRange;

  /** Whether it names its tracks, stamps its packets and heeds Rate-Control as ONVIF has it. */
  boolean onvif;

  /** Whether its timestamps jump where its footage does. */
  boolean jumps = true;

  /** Whether it has a second track, with one packet of metadata every other second. */
  boolean metadata;

  /** Whether Speed makes it leave out every other picture. */
  boolean cheats;

  int payloadType = 96;
  int keyFrameBytes = 8;

  /** Packets of another position that it sends before its answer to PLAY. */
  int strays;

  /** By how many seconds its clock times are later than those that its pictures' numbers give. */
  long later;

  /** Pictures from one key frame to the next. */
  int gop = RATE;

  /** One GOP that decodes, to be sent again and again in place of numbered pictures. */
  List<byte[]> slices = List.of();

  /** It has only every so manyth picture, as slides do. */
  int apart = 1;

  /** Whether it takes real time over a gap in its footage. */
  boolean waits;

  /** Whether it has a second track, with a packet of sound for each picture. */
  boolean sound;

  /** Whether its Range repeats the request's. */
  boolean echoes;

  /**
   * What its RTP-Info gives as each track's rtptime; null for the truth, and empty for no RTP-Info.
   */
  String rtpTime;

  /** Whether it sends a sender report on each track a second after PLAY. */
  boolean reports;

  /** Whether it ignores every position, and plays its present. */
  boolean live;

  /** Whether a PLAY moves all its sessions. */
  boolean sharesReader;

  /**
   * What it does before it sends a picture, given the number of the PLAY from 0 and the picture's.
   */
  volatile BiFunction<Integer, Integer, Fault> faults = (play, picture) -> null;

  /** Something that goes wrong in a session. */
  sealed interface Fault {}

  record Stall(int millis) implements Fault {}

  record LeapTo(int picture) implements Fault {}

  /** The picture is left out, and so is its sequence number. */
  record Loss() implements Fault {}

  record HangUp() implements Fault {}

  record End() implements Fault {}

  /** It says that the title has ended, and then sends the rest. */
  record OvertakingEnd() implements Fault {}

  final long began = System.nanoTime();
  final AtomicInteger plays = new AtomicInteger();
  final Set<RecorderSession> playing = ConcurrentHashMap.newKeySet();
  final List<Request> requests = new CopyOnWriteArrayList<>();

  private final ServerSocket listener;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();

  Recorder() throws IOException {
    this(InetAddress.getLoopbackAddress());
  }

  Recorder(InetAddress address) throws IOException {
    listener = new ServerSocket(0, 50, address);
    Thread thread = new Thread(this::accept);
    thread.setDaemon(true);
    thread.start();
  }

  static String clock(double seconds) {
    return EPOCH.plusMillis(Math.round(1000 * seconds)).toString().replaceAll("[-:]", "");
  }

  static double seconds(String clock) {
    return Duration.between(EPOCH, CLOCK.parse(clock, Instant::from)).toNanos() / 1e9;
  }

  /** Describes itself by the clock, with footage between these seconds. */
  Recorder recorded(int... edges) {
    footage = edges;
    range =
        IntStream.range(0, edges.length / 2)
            .mapToObj(span -> clock(edges[2 * span]) + "-" + clock(edges[2 * span + 1]))
            .collect(Collectors.joining(";", "clock=", ""));
    return this;
  }

  /** Describes itself by npt, with so many seconds of footage. */
  Recorder film(int seconds) {
    footage = new int[] {0, seconds};
    range = "npt=0-" + seconds;
    return this;
  }

  int port() {
    return listener.getLocalPort();
  }

  List<Request> asked(String method) {
    return requests.stream().filter(request -> request.method().equals(method)).toList();
  }

  /**
   * The most sessions that were between their SETUP and their TEARDOWN at once, if each has one
   * track.
   */
  int mostSessions() {
    int open = 0;
    int most = 0;
    for (Request request : requests) {
      open += request.method().equals("SETUP") ? 1 : request.method().equals("TEARDOWN") ? -1 : 0;
      most = Math.max(most, open);
    }
    return most;
  }

  /** The numbers of its pictures from one second up to another. */
  List<Integer> pictures(int from, int to) {
    return IntStream.range(RATE * from, RATE * to).filter(this::has).boxed().toList();
  }

  /** The numbers of the pictures that a player got; -1 for one that is not of this edition. */
  List<Integer> numbers(Recording got) {
    Map<Long, Integer> byPrint = new HashMap<>();
    for (int number : pictures(footage[0], footage[footage.length - 1])) {
      byPrint.put(prints(List.of(number), edition).get(0), number);
    }
    return got.video().stream().map(frame -> byPrint.getOrDefault(frame.print(), -1)).toList();
  }

  /** What a {@link Recording} has of these pictures. */
  List<Long> prints(List<Integer> pictures, int ofEdition) {
    return pictures.stream()
        .map(
            number -> {
              CRC32C print = new CRC32C();
              print.update(payload(number, ofEdition));
              return print.getValue();
            })
        .toList();
  }

  boolean has(int picture) {
    return picture % apart == 0
        && (picture < hole[0] || picture >= hole[1])
        && IntStream.range(0, footage.length / 2)
            .anyMatch(
                span ->
                    picture >= RATE * footage[2 * span] && picture < RATE * footage[2 * span + 1]);
  }

  /** The key frame with which it answers a position; -1 if it has nothing from there on. */
  int startFor(double seconds) {
    int wanted = (int) Math.floor(seconds * RATE);
    int key = wanted - wanted % Math.max(gop, apart);
    return IntStream.range(key, RATE * footage[footage.length - 1])
        .filter(this::has)
        .findFirst()
        .orElse(-1);
  }

  byte[] payload(int picture) {
    return payload(picture, edition);
  }

  byte[] payload(int picture, int edition) {
    if (!slices.isEmpty()) {
      return slices.get(picture % gop);
    }
    boolean key = picture % gop == 0;
    return ByteBuffer.allocate(key ? keyFrameBytes : 8)
        .putShort((short) (key ? 0x6588 : 0x4198))
        .putInt(picture)
        .put((byte) edition)
        .array();
  }

  @Override
  public void close() throws IOException {
    listener.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  private void accept() {
    try {
      while (true) {
        Socket socket = listener.accept();
        sockets.add(socket);
        Thread thread = new Thread(new RecorderSession(this, socket));
        thread.setDaemon(true);
        thread.start();
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }
}
