package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** One connection of a {@link Recorder}. */
final class RecorderSession implements Runnable {
  private static final int FIRST_SEQUENCE = 65_500;
  private static final int FIRST_TIMESTAMP = -200_000;
  private static final int TICKS = 90_000 / Recorder.RATE;

  private final Recorder recorder;
  private final Socket socket;
  private static final int FIRST_SOUND = 1_234_567_890;
  private static final int SAMPLES = 8000 / Recorder.RATE;
  private volatile int movedTo = -1;
  private final int[] sequences = {FIRST_SEQUENCE, FIRST_SEQUENCE};

  RecorderSession(Recorder recorder, Socket socket) {
    this.recorder = recorder;
    this.socket = socket;
  }

  @Override
  public void run() {
    try (socket) {
      var in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
      while (true) {
        StringBuilder head = new StringBuilder().append((char) in.readUnsignedByte());
        if (head.charAt(0) == '$') {
          in.readByte();
          in.skipNBytes(in.readUnsignedShort());
          continue;
        }
        while (head.indexOf("\r\n\r\n") < 0) {
          head.append((char) in.readUnsignedByte());
        }
        String[] words = head.toString().split(" ", 3);
        take(new Recorder.Request(words[0], words[1], head.toString()));
      }
    } catch (IOException gone) {
      // The node has hung up.
    }
  }

  private void take(Recorder.Request request) throws IOException {
    recorder.requests.add(request);
    String other = recorder.interfere.apply(request);
    if (other != null) {
      answer(request, other + "\r\n", "");
    } else if (request.method().equals("DESCRIBE")) {
      answer(request, "200 OK\r\n" + recorder.headers, description());
    } else if (request.method().equals("SETUP")) {
      answer(
          request,
          "200 OK\r\nSession: 1\r\nTransport: "
              + request.header("Transport")
              + "\r\n"
              + recorder.setUpHeaders,
          "");
    } else if (request.method().equals("PLAY")) {
      play(request);
    } else {
      answer(request, "200 OK\r\n", "");
    }
  }

  private String description() {
    return "v=0\r\n"
        + (recorder.range == null ? "" : "a=range:" + recorder.range + "\r\n")
        + "m=video 0 RTP/AVP 96\r\na=rtpmap:96 H264/90000\r\na=control:video\r\n"
        + recorder.formatLine
        + (recorder.onvif ? "a=x-onvif-track:VIDEO001\r\n" : "")
        + (recorder.sound
            ? "m=audio 0 RTP/AVP 0\r\na=rtpmap:0 PCMU/8000\r\na=control:sound\r\n"
            : "")
        + (recorder.metadata
            ? "m=application 0 RTP/AVP 107\r\na=rtpmap:107 vnd.onvif.metadata/90000\r\na=control:events\r\n"
            : "");
  }

  private void play(Recorder.Request request) throws IOException {
    if (request.header("Range") == null) {
      // It moves no other session, and sends nothing.
      answer(request, "200 OK\r\n", "");
      return;
    }
    String[] asked = request.header("Range").split("[=-]", 0);
    boolean clock = asked[0].equals("clock");
    double from =
        clock ? Recorder.seconds(asked[1]) - recorder.later : Double.parseDouble(asked[1]);
    int first =
        recorder.startFor(recorder.live ? (System.nanoTime() - recorder.began) / 1e9 : from);
    if (first < 0) {
      answer(request, "457 Invalid Range\r\n", "");
      return;
    }
    for (int stray = recorder.strays; stray > 0; stray--) {
      send(
          0,
          FIRST_SEQUENCE - stray,
          FIRST_TIMESTAMP + 270_000,
          96,
          new byte[0],
          recorder.payload(125));
    }
    if (recorder.sharesReader) {
      recorder.playing.forEach(other -> other.movedTo = first);
    }
    answer(
        request,
        "200 OK\r\n"
            + range(
                request,
                clock,
                first / (double) Recorder.RATE + recorder.misstates.applyAsDouble(first))
            + rtpInfo(),
        "");
    double speed =
        request.header("Speed") == null ? 1 : Double.parseDouble(request.header("Speed"));
    boolean unpaced = recorder.onvif && "no".equals(request.header("Rate-Control"));
    int play = recorder.plays.getAndIncrement();
    recorder.playing.add(this);
    Thread sender = new Thread(() -> stream(play, first, unpaced ? 1000 : speed));
    sender.setDaemon(true);
    sender.start();
  }

  private String range(Recorder.Request request, boolean clock, double start) {
    String truth =
        clock ? "clock=" + Recorder.clock(start + recorder.later) + "-" : "npt=" + start + "-";
    String range =
        recorder.echoes
            ? request.header("Range")
            : Objects.requireNonNullElse(recorder.claimedRange, truth);
    return range.isEmpty() ? "" : "Range: " + range + "\r\n";
  }

  private String rtpInfo() {
    return "".equals(recorder.rtpTime)
        ? ""
        : "RTP-Info: url=video"
            + position(FIRST_TIMESTAMP)
            + (recorder.sound ? ",url=sound" + position(FIRST_SOUND) : "")
            + (recorder.metadata ? ",url=events" + position(FIRST_TIMESTAMP) : "")
            + "\r\n";
  }

  private String position(int timestamp) {
    return ";seq="
        + FIRST_SEQUENCE
        + ";rtptime="
        + Objects.requireNonNullElse(recorder.rtpTime, Integer.toUnsignedString(timestamp));
  }

  private void stream(int play, int first, double speed) {
    int edition = recorder.edition;
    long due = System.nanoTime();
    try {
      for (int picture = first, sent = 0;
          picture < Recorder.RATE * recorder.footage[recorder.footage.length - 1];
          picture++) {
        if (recorder.has(picture) || recorder.waits) {
          TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
          due += Math.round(1e9 / Recorder.RATE / speed);
        }
        Recorder.Fault fault =
            movedTo >= 0
                ? new Recorder.LeapTo(movedTo)
                : recorder.has(picture) ? recorder.faults.apply(play, picture) : null;
        movedTo = -1;
        if (fault instanceof Recorder.End) {
          break;
        } else if (fault instanceof Recorder.OvertakingEnd) {
          write(ByteBuffer.allocate(12).putInt(0x24010008).putInt(0x81cb0001).putInt(7).array());
        } else if (fault instanceof Recorder.HangUp) {
          socket.close();
        } else if (fault instanceof Recorder.Stall stall) {
          Thread.sleep(stall.millis());
          due += 1_000_000L * stall.millis();
        } else if (fault instanceof Recorder.LeapTo leap) {
          picture = leap.picture();
        }
        if (recorder.has(picture)) {
          boolean left =
              fault instanceof Recorder.Loss || (recorder.cheats && speed != 1 && sent % 2 != 0);
          sequences[0] += fault instanceof Recorder.Loss ? 1 : 0;
          sendAll(
              picture,
              recorder.jumps ? picture - first : sent,
              left ? null : recorder.payload(picture, edition));
          sent++;
        }
      }
      write("ANNOUNCE * RTSP/1.0\r\nCSeq: 1\r\n\r\n".getBytes(UTF_8));
    } catch (IOException | InterruptedException gone) {
      // The node has hung up.
    } finally {
      recorder.playing.remove(this);
    }
  }

  /**
   * @param elapsed pictures since the start, by its timestamps
   */
  private void sendAll(int picture, int elapsed, byte[] payload) throws IOException {
    int timestamp = FIRST_TIMESTAMP + TICKS * elapsed;
    if (payload != null) {
      send(0, sequences[0]++, timestamp, recorder.payloadType, stamp(picture), payload);
    }
    if (recorder.sound) {
      send(
          2,
          sequences[1]++,
          FIRST_SOUND + SAMPLES * elapsed,
          0,
          new byte[0],
          ByteBuffer.allocate(SAMPLES).putInt(SAMPLES - 6, picture).array());
    }
    if (recorder.metadata && picture % (2 * Recorder.RATE) == 10) {
      send(
          2,
          sequences[1]++,
          timestamp,
          107,
          stamp(picture),
          ("<e n='" + picture + "'/>").getBytes(UTF_8));
    }
    if (recorder.reports && elapsed == Recorder.RATE) {
      report(1, 0, timestamp);
      report(3, 1, FIRST_SOUND + SAMPLES * elapsed + 8000);
    }
  }

  private void report(int channel, int seconds, int timestamp) throws IOException {
    ByteBuffer packet =
        ByteBuffer.allocate(32).put((byte) '$').put((byte) channel).putShort((short) 28);
    write(
        packet
            .putInt(0x80c80006)
            .putInt(7)
            .putLong((1000L + seconds) << 32)
            .putInt(timestamp)
            .array());
  }

  private byte[] stamp(int picture) {
    long seconds = Recorder.EPOCH.getEpochSecond() + 2_208_988_800L + picture / Recorder.RATE;
    long fraction = ((long) (picture % Recorder.RATE) << 32) / Recorder.RATE;
    return recorder.onvif
        ? ByteBuffer.allocate(16)
            .putInt(0xabac0003)
            .putInt((int) seconds)
            .putInt((int) fraction)
            .array()
        : new byte[0];
  }

  private void send(
      int channel, int sequence, int timestamp, int type, byte[] extension, byte[] payload)
      throws IOException {
    int length = 12 + extension.length + payload.length;
    ByteBuffer packet = ByteBuffer.allocate(4 + length);
    packet.put((byte) '$').put((byte) channel).putShort((short) length);
    packet.put((byte) (extension.length > 0 ? 0x90 : 0x80)).put((byte) (0x80 | type));
    packet.putShort((short) sequence).putInt(timestamp).putInt(7).put(extension).put(payload);
    write(packet.array());
  }

  private void answer(Recorder.Request request, String head, String body) throws IOException {
    if (request.method().startsWith("RTSP/")) {
      return; // The node's answer to ANNOUNCE.
    }
    write(
        "RTSP/1.0 %sCSeq: %s\r\nContent-Length: %d\r\n\r\n%s"
            .formatted(head, request.header("CSeq"), body.length(), body)
            .getBytes(UTF_8));
  }

  private synchronized void write(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
  }
}
