package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Serves an MPEG transport stream of constant rate as payload type 33 (RFC 2250), interleaved and
 * under any path. GStreamer's server states no duration for one, which makes it a live source.
 */
final class TransportStreamOrigin implements AutoCloseable {
  private static final int PACKET = 188;
  private static final int PAYLOAD = 7 * PACKET;

  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());

  /**
   * Whether it seeks to any packet of the stream and stamps with the time of sending, as live555
   * does.
   */
  boolean likeLive555;

  /** The byte at which its next session hangs up; beyond the stream for none. */
  volatile int breaksAt = Integer.MAX_VALUE;

  volatile byte[] stream;

  private final double bytesPerSecond;

  TransportStreamOrigin(byte[] stream, int bitsPerSecond) throws IOException {
    this.stream = stream;
    bytesPerSecond = bitsPerSecond / 8.0;
    spawn(
        () -> {
          while (true) {
            Socket client = listener.accept();
            spawn(() -> serve(client));
          }
        });
  }

  int port() {
    return listener.getLocalPort();
  }

  double seconds() {
    return stream.length / bytesPerSecond;
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }

  private boolean serve(Socket client) throws IOException {
    try (client) {
      var in = new BufferedReader(new InputStreamReader(client.getInputStream(), ISO_8859_1));
      StringBuilder request = new StringBuilder();
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        request.append(line).append('\n');
        // Receiver reports come between the requests, and may look like lines.
        Matcher start = Pattern.compile("([A-Z_]+) (\\S+) RTSP/1.0\n").matcher(request);
        if (line.isEmpty() && start.find()) {
          answer(client, start.group(1), start.group(2), request.substring(start.end()));
          request.setLength(0);
        }
      }
      return true;
    }
  }

  private void answer(Socket client, String method, String url, String headers) throws IOException {
    int grain = likeLive555 ? PACKET : PAYLOAD;
    int first =
        grain * (int) (Double.parseDouble(find("npt=([\\d.]+)", headers)) * bytesPerSecond / grain);
    String sdp =
        "v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nt=0 0\r\na=range:npt=0-%s\r\nm=video 0 RTP/AVP 33\r\na=control:ts\r\n"
            .formatted(seconds());
    String rest =
        switch (method) {
          case "DESCRIBE" ->
              "Content-Base: %s/\r\nContent-Type: application/sdp\r\nContent-Length: %d\r\n\r\n%s"
                  .formatted(url, sdp.length(), sdp);
          case "SETUP" -> "Session: 1\r\nTransport: RTP/AVP/TCP;unicast;interleaved=0-1\r\n\r\n";
          case "PLAY" ->
              "Session: 1\r\nRange: npt=%s-\r\nRTP-Info: url=%s/ts;seq=%d;rtptime=%d\r\n\r\n"
                  .formatted(time(first), url.replaceFirst("/$", ""), 0, ticks(first));
          default -> "\r\n";
        };
    String head = "RTSP/1.0 200 OK\r\nCSeq: " + find("CSeq: *(\\d+)", headers) + "\r\n";
    write(client, (head + rest).getBytes(ISO_8859_1));
    if (method.endsWith("PLAY")) {
      spawn(() -> play(client, first));
    }
  }

  private boolean play(Socket client, int first) throws IOException, InterruptedException {
    long start = System.nanoTime();
    byte[] stream = this.stream;
    for (int at = first, number = 0; at < stream.length; at += PAYLOAD, number++) {
      if (at >= breaksAt) {
        breaksAt = Integer.MAX_VALUE;
        client.close();
      }
      // Until its second clock reference, live555 does not know the rate and sends at once.
      boolean burst = likeLive555 && number < 14;
      TimeUnit.NANOSECONDS.sleep(
          burst ? 0 : start + (long) (1e9 * time(at - first)) - System.nanoTime());
      int stamp =
          burst
              ? ticks(first) + number * 17 / 13
              : ticks(at) + (likeLive555 ? ThreadLocalRandom.current().nextInt(400) : 0);
      int length = Math.min(PAYLOAD, stream.length - at);
      ByteBuffer packet = ByteBuffer.allocate(16 + length);
      packet.putShort((short) 0x2400).putShort((short) (12 + length));
      packet.putShort((short) 0x8021).putShort((short) number).putInt(stamp).putInt(1);
      write(client, packet.put(stream, at, length).array());
    }
    ByteBuffer bye = ByteBuffer.allocate(20).putInt(0x24010010);
    write(client, bye.putInt(0x80c90001).putInt(1).putInt(0x81cb0001).putInt(1).array());
    return true;
  }

  private double time(int bytes) {
    return bytes / bytesPerSecond;
  }

  private int ticks(int bytes) {
    return (int) Math.round(90_000 * time(bytes));
  }

  private synchronized void write(Socket client, byte[] bytes) throws IOException {
    client.getOutputStream().write(bytes);
  }

  private static String find(String pattern, String text) {
    Matcher found = Pattern.compile(pattern).matcher(text);
    return found.find() ? found.group(1) : "0";
  }

  /** It ends, perhaps with an exception, when its socket is closed. */
  private static void spawn(Callable<Boolean> work) {
    Thread thread = new Thread(new FutureTask<>(work));
    thread.setDaemon(true);
    thread.start();
  }
}
