package org.lamina.lab.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.lamina.lab.load.HlsPlaylist;
import org.lamina.lab.rig.Child;
import org.lamina.lab.rig.Prerequisites;
import org.lamina.lab.rig.Workspace;

/** nginx on loopback, with copies of a node's playlists and segments as static files. */
final class StaticHls {
  private static final String NGINX = "/usr/sbin/nginx";

  static final Prerequisites.Need NEED =
      new Prerequisites.Need("nginx-light", List.of(NGINX, "-v"));

  /** One process, which has room to spare at these rates, and no log of requests. */
  private static final String CONFIGURATION =
      """
      daemon off;
      master_process off;
      pid nginx.pid;
      events { worker_connections %d; }
      http {
        access_log off;
        sendfile on;
        tcp_nopush on;
        client_body_temp_path temp; proxy_temp_path temp; fastcgi_temp_path temp;
        uwsgi_temp_path temp; scgi_temp_path temp;
        server { listen 127.0.0.1:%d backlog=4096; root titles; expires 1h; }
      }
      """;

  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();
  private final Path root;
  private final URI base;
  private final Child process;
  private final List<String> files = new ArrayList<>();
  private final List<String> indexes = new ArrayList<>();

  StaticHls(Workspace workspace, int viewers) throws IOException, InterruptedException {
    Path home = Files.createDirectory(workspace.folder().resolve("nginx"));
    root = Files.createDirectory(home.resolve("titles"));
    try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      base = URI.create("http://127.0.0.1:" + free.getLocalPort() + "/");
    }
    Files.writeString(
        home.resolve("nginx.conf"), CONFIGURATION.formatted(2 * viewers + 512, base.getPort()));
    process =
        workspace.start(
            "nginx",
            new ProcessBuilder(NGINX, "-p", home + "/", "-c", "nginx.conf", "-e", "stderr"));
    process.await(
        "listen",
        Duration.ofMinutes(1),
        () -> Optional.of(home.resolve("nginx.pid")).filter(Files::exists));
  }

  /** Copies a title's first variant. Its multivariant playlist keeps only that. */
  void copy(URI index) throws IOException, InterruptedException {
    String folder = indexes.size() + "/";
    Files.createDirectory(root.resolve(folder));
    URI variant = index.resolve(HlsPlaylist.parse(new String(get(index), UTF_8)).files().get(0));
    byte[] media = get(variant);
    HlsPlaylist playlist = HlsPlaylist.parse(new String(media, UTF_8));
    for (String file : Stream.concat(playlist.map().stream(), playlist.files().stream()).toList()) {
      save(folder + file, get(variant.resolve(file)));
    }
    save(folder + "media.m3u8", media);
    save(
        folder + "index.m3u8",
        "#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=2200000\nmedia.m3u8\n".getBytes(UTF_8));
    indexes.add(folder + "index.m3u8");
  }

  URI base() {
    return base;
  }

  ProcessHandle process() {
    return process.handle();
  }

  /** The titles' multivariant playlists, below this server's address or a cache's. */
  List<URI> titlesAt(URI server) {
    return indexes.stream().map(server::resolve).toList();
  }

  /** Fetches every file through a cache. */
  void warm(URI cache) throws IOException, InterruptedException {
    for (String file : files) {
      get(cache.resolve(file));
    }
  }

  private void save(String file, byte[] bytes) throws IOException {
    Files.write(root.resolve(file), bytes);
    files.add(file);
  }

  private byte[] get(URI address) throws IOException, InterruptedException {
    var answer = http.send(HttpRequest.newBuilder(address).build(), BodyHandlers.ofByteArray());
    if (answer.statusCode() != 200) {
      throw new IOException(
          address
              + " was answered "
              + answer.statusCode()
              + ": "
              + new String(answer.body(), UTF_8));
    }
    return answer.body();
  }
}
