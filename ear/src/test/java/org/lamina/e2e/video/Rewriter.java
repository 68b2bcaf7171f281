package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** A relay that gives an RTSP server the habits of a device. Its first track must be the video. */
final class Rewriter implements AutoCloseable {
  /** What happens on one connection. As it stands, everything is passed on. */
  static class Habit {
    private Socket client;
    private Socket server;

    /** Takes a request from the client. */
    void request(String text) throws IOException {
      server.getOutputStream().write(text.getBytes(ISO_8859_1));
    }

    /** Takes an answer from the server. */
    void answer(String head, String body) throws IOException {
      write(head.replaceFirst("(?i)(Content-Length: *)\\d+", "$1" + body.length()) + body);
    }

    /** Takes a packet from the server. */
    void packet(int channel, ByteBuffer packet) throws IOException {
      ByteBuffer framed = ByteBuffer.allocate(4 + packet.limit());
      framed.put((byte) '$').put((byte) channel).putShort((short) packet.limit()).put(packet);
      write(new String(framed.array(), ISO_8859_1));
    }

    /** Answers a request in the server's place. */
    final void reply(String request, String statusAndHeaders) throws IOException {
      write("RTSP/1.0 " + statusAndHeaders + "\r\nCSeq: " + header(request, "CSeq") + "\r\n\r\n");
    }

    /** Sends the client a byte for each character. */
    final synchronized void write(String bytes) throws IOException {
      client.getOutputStream().write(bytes.getBytes(ISO_8859_1));
    }

    final void hangUp() throws IOException {
      client.close();
    }
  }

  private final ServerSocket listener;

  Rewriter(int serverPort, Supplier<Habit> habits) throws IOException {
    this("127.0.0.1", serverPort, habits);
  }

  Rewriter(String host, int serverPort, Supplier<Habit> habits) throws IOException {
    listener = new ServerSocket(0, 50, InetAddress.getByName(host));
    spawn(
        () -> {
          while (true) {
            Socket client = listener.accept();
            Habit habit = habits.get();
            habit.client = client;
            habit.server = new Socket(InetAddress.getLoopbackAddress(), serverPort);
            client.setTcpNoDelay(true);
            spawn(() -> relay(habit, true));
            spawn(() -> relay(habit, false));
          }
        });
  }

  int port() {
    return listener.getLocalPort();
  }

  /** Null if the message has none. */
  static String header(String message, String name) {
    return new Wire.Answer(0, message, "").header(name);
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }

  /** The client's receiver reports, and its answers to a habit's own requests, go no further. */
  private static boolean relay(Habit habit, boolean upwards) throws IOException {
    try (Socket client = habit.client;
        Socket server = habit.server) {
      var in =
          new DataInputStream(
              new BufferedInputStream((upwards ? client : server).getInputStream()));
      for (int first = in.read(); first >= 0; first = in.read()) {
        if (first == '$') {
          int channel = in.readUnsignedByte();
          byte[] packet = in.readNBytes(in.readUnsignedShort());
          if (!upwards) {
            habit.packet(channel, ByteBuffer.wrap(packet));
          }
          continue;
        }
        StringBuilder head = new StringBuilder().append((char) first);
        while (head.indexOf("\r\n\r\n") < 0) {
          head.append((char) in.readUnsignedByte());
        }
        String length = header(head.toString(), "Content-Length");
        String body =
            new String(in.readNBytes(length == null ? 0 : Integer.parseInt(length)), ISO_8859_1);
        if (!upwards) {
          habit.answer(head.toString(), body);
        } else if (head.indexOf("RTSP/") != 0) {
          habit.request(head + body);
        }
      }
      return true;
    }
  }

  /** It ends, perhaps with an exception, when its socket is closed. */
  private static void spawn(Callable<Boolean> work) {
    Thread thread = new Thread(new FutureTask<>(work));
    thread.setDaemon(true);
    thread.start();
  }
}
