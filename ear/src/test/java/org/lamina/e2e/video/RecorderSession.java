package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** One connection of a {@link Recorder}. */
final class RecorderSession implements Runnable {
  private static final int FIRST_SEQUENCE = 65_500;
  private static final int FIRST_TIMESTAMP = -200_000;
  private static final int TICKS = 90_000 / Recorder.RATE;

  private final Recorder recorder;
  private final Socket socket;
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
          "200 OK\r\nSession: 1\r\nTransport: " + request.header("Transport") + "\r\n",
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
        + (recorder.onvif ? "a=x-onvif-track:VIDEO001\r\n" : "")
        + (recorder.metadata
            ? "m=application 0 RTP/AVP 107\r\na=rtpmap:107 vnd.onvif.metadata/90000\r\na=control:events\r\n"
            : "");
  }

  private void play(Recorder.Request request) throws IOException {
    String[] asked = request.header("Range").split("[=-]", 0);
    boolean clock = asked[0].equals("clock");
    double from = clock ? Recorder.seconds(asked[1]) : Double.parseDouble(asked[1]);
    List<Integer> pictures =
        recorder.pictures((int) Math.floor(from), recorder.footage[recorder.footage.length - 1]);
    if (pictures.isEmpty()) {
      answer(request, "457 Invalid Range\r\n", "");
      return;
    }
    int start = pictures.get(0) / Recorder.RATE;
    String range = clock ? "clock=" + Recorder.clock(start) + "-" : "npt=" + start + "-";
    for (int stray = recorder.strays; stray > 0; stray--) {
      send(
          0,
          FIRST_SEQUENCE - stray,
          FIRST_TIMESTAMP + 270_000,
          96,
          new byte[0],
          recorder.payload(125));
    }
    String position =
        ";seq=" + FIRST_SEQUENCE + ";rtptime=" + Integer.toUnsignedString(FIRST_TIMESTAMP);
    answer(
        request,
        "200 OK\r\nRange: %s\r\nRTP-Info: url=video%s%s\r\n"
            .formatted(
                Objects.requireNonNullElse(recorder.claimedRange, range),
                position,
                recorder.metadata ? ",url=events" + position : ""),
        "");
    double speed =
        request.header("Speed") == null ? 1 : Double.parseDouble(request.header("Speed"));
    boolean unpaced = recorder.onvif && "no".equals(request.header("Rate-Control"));
    Thread sender = new Thread(() -> stream(pictures, unpaced ? 1000 : speed));
    sender.setDaemon(true);
    sender.start();
  }

  private void stream(List<Integer> pictures, double speed) {
    long began = System.nanoTime();
    try {
      for (int sent = 0; sent < pictures.size(); sent++) {
        int picture = pictures.get(sent);
        TimeUnit.NANOSECONDS.sleep(
            began + Math.round(1e9 * sent / Recorder.RATE / speed) - System.nanoTime());
        int timestamp =
            FIRST_TIMESTAMP + TICKS * (recorder.jumps ? picture - pictures.get(0) : sent);
        if (!recorder.cheats || speed == 1 || sent % 2 == 0) {
          send(
              0,
              sequences[0]++,
              timestamp,
              recorder.payloadType,
              stamp(picture),
              recorder.payload(picture));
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
      }
      write("ANNOUNCE * RTSP/1.0\r\nCSeq: 1\r\n\r\n".getBytes(UTF_8));
    } catch (IOException | InterruptedException gone) {
      // The node has hung up.
    }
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
