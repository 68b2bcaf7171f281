package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;

/** A relay for one player that has no control for something, which it adds to the player's PLAY. */
final class Remote implements AutoCloseable {
  /**
   * For a relay before a node. No origin is there: a node reads a URL with an origin's host and
   * port as a request to its proxy.
   */
  static final String HOST = "127.0.0.3";

  private final ServerSocket listener = new ServerSocket(0, 1, InetAddress.getByName(HOST));
  private final URI title;

  /** The headers replace the player's Range. */
  Remote(String url, String... headers) throws IOException {
    title = URI.create(url);
    spawn(() -> relay(String.join("\r\n", headers)));
  }

  String url() {
    return title.toString().replace(title.getAuthority(), HOST + ":" + listener.getLocalPort());
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }

  private long relay(String headers) throws IOException {
    try (Socket player = listener.accept();
        Socket node = new Socket(InetAddress.getLoopbackAddress(), title.getPort())) {
      spawn(() -> node.getInputStream().transferTo(player.getOutputStream()));
      byte[] bytes = new byte[8192];
      for (int count; (count = player.getInputStream().read(bytes)) > 0; ) {
        String text = new String(bytes, 0, count, ISO_8859_1);
        node.getOutputStream()
            .write(text.replaceFirst("(?m)^Range: .*$", headers).getBytes(ISO_8859_1));
      }
      return 0;
    }
  }

  /** It ends, perhaps with an exception, when either side hangs up. */
  private static void spawn(Callable<Long> work) {
    Thread thread = new Thread(new FutureTask<>(work));
    thread.setDaemon(true);
    thread.start();
  }
}
