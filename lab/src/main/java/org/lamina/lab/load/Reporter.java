package org.lamina.lab.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Sends one track's RTCP: feedback on each packet by itself (RFC 5506), and every 5 s behind a
 * receiver report.
 */
final class Reporter {
  private static final long REPORT_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final Pattern SERVER_PORTS = Pattern.compile("server_port=\\d+-(\\d{1,5})");
  private static final int SENDER_REPORT = 200;
  private static final int SENDER_REPORT_BYTES = 28;

  /** A CNAME item of 9 characters and the end of the list fill three words. */
  private static final byte[] NAME = "\1\11labviewer\0".getBytes(UTF_8);

  private final DatagramChannel socket;
  private final int clockRate;
  private final int ssrc = ThreadLocalRandom.current().nextInt();
  private final ByteBuffer out = ByteBuffer.allocate(1200);
  private @Nullable InetSocketAddress server;
  private @Nullable ReceptionStats arrivals;
  private long lastReportNanos;

  Reporter(DatagramChannel socket, int clockRate) {
    this.socket = socket;
    this.clockRate = clockRate;
  }

  /** Finds where to send in the server's Transport header. */
  void aim(InetAddress host, String transport) throws ProtocolException {
    Matcher ports = SERVER_PORTS.matcher(transport);
    if (!ports.find() || Integer.parseInt(ports.group(1)) > 0xffff) {
      throw new ProtocolException("SETUP was answered without a port for RTCP: " + transport);
    }
    server = new InetSocketAddress(host, Integer.parseInt(ports.group(1)));
  }

  void take(boolean rtp, ByteBuffer packet, long nowNanos) {
    if (rtp) {
      if (arrivals == null) {
        arrivals = new ReceptionStats(packet, clockRate);
        lastReportNanos = nowNanos;
      }
      arrivals.rtp(packet, nowNanos);
    } else if (arrivals != null
        && packet.limit() >= SENDER_REPORT_BYTES
        && Byte.toUnsignedInt(packet.get(1)) == SENDER_REPORT) {
      arrivals.senderReport(packet.getInt(10), nowNanos);
    }
  }

  void send(long nowNanos) throws IOException {
    if (server == null || arrivals == null) {
      return;
    }
    out.clear();
    if (nowNanos - lastReportNanos >= REPORT_NANOS) {
      lastReportNanos = nowNanos;
      arrivals.writeReport(out, ssrc, nowNanos);
      out.putInt(0x81ca_0004).putInt(ssrc).put(NAME);
    }
    if (arrivals.hasNews()) {
      arrivals.writeFeedback(out, ssrc, nowNanos);
    }
    if (out.position() > 0) {
      socket.send(out.flip(), server);
    }
  }
}
