package org.lamina.lab.files;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.lamina.lab.rig.Prerequisites;
import org.lamina.lab.rig.Workspace;

/**
 * nginx on loopback: an origin over a folder, and its own slice cache in front of that. The origin
 * logs the bytes that it sends to the cache apart from those that it sends to others.
 */
final class NginxOrigin {
  static final Prerequisites.Need NEED =
      new Prerequisites.Need("nginx-light", List.of("/usr/sbin/nginx", "-v"));

  /**
   * nginx evicts when its cache manager wakes, which is after 10 s or when any entry may expire. In
   * an experiment that is scaled in time, the cache would grow a third past its size meanwhile, so
   * each request also renews an entry that lasts 2 s.
   */
  private static final String CONFIGURATION =
      """
      daemon off; pid nginx.pid; error_log stderr; user %4$s;
      events { worker_connections 4096; }
      http {
        client_body_temp_path tmp; proxy_temp_path tmp; fastcgi_temp_path tmp;
        uwsgi_temp_path tmp; scgi_temp_path tmp;
        default_type video/mp4; access_log off; log_format sent $bytes_sent;
        proxy_cache_path slices keys_zone=slices:8m max_size=%3$d inactive=1d use_temp_path=off;
        proxy_cache_path wakes keys_zone=wakes:1m inactive=2s use_temp_path=off;
        server {
          listen 127.0.0.1:%1$d;
          location /node/ { alias media/; access_log node.log sent; }
          location /cache/ { alias media/; access_log cache.log sent; }
          location = /wake { return 200 "."; }
        }
        server {
          listen 127.0.0.1:%2$d;
          location = /wake {
            proxy_cache wakes; proxy_cache_valid 200 1d; proxy_cache_key wake;
            proxy_pass http://127.0.0.1:%1$d;
          }
          location / {
            mirror /wake;
            slice 256k; proxy_cache slices; proxy_cache_lock on; proxy_cache_valid 200 206 1d;
            proxy_cache_key $uri$slice_range; proxy_set_header Range $slice_range;
            proxy_http_version 1.1; proxy_pass http://127.0.0.1:%1$d/cache/;
          }
        }
      }
      """;

  private final Path folder;
  private final int originPort;
  private final int cachePort;

  /** Serves the files in {@link #media}. */
  NginxOrigin(Workspace workspace, long cacheBytes) throws IOException, InterruptedException {
    folder = workspace.folder();
    try (var origin = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        var cache = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      originPort = origin.getLocalPort();
      cachePort = cache.getLocalPort();
    }
    Path file =
        Files.writeString(
            folder.resolve("nginx.conf"),
            CONFIGURATION.formatted(
                originPort, cachePort, cacheBytes, System.getProperty("user.name")));
    workspace
        .start(
            "nginx",
            new ProcessBuilder(
                "/usr/sbin/nginx", "-p", folder + "/", "-e", "stderr", "-c", file.toString()))
        .await(
            "start",
            Duration.ofMinutes(1),
            () -> Optional.of(folder.resolve("nginx.pid")).filter(Files::exists));
  }

  static Path media(Workspace workspace) throws IOException {
    return Files.createDirectories(workspace.folder().resolve("media"));
  }

  InetSocketAddress address() {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), originPort);
  }

  /** The origin's URL for a node that reaches it at a port. */
  static String urlAt(int port) {
    return "http://127.0.0.1:" + port + "/node";
  }

  URI throughTheCache(String path) {
    return URI.create("http://127.0.0.1:" + cachePort + "/" + path);
  }

  long bytesToTheNode() throws IOException {
    return sum("node.log");
  }

  long bytesToTheCache() throws IOException {
    return sum("cache.log");
  }

  /** nginx evicts up to 2 s late, so this may be a little more than it was given. */
  long cachedBytes() {
    File[] slices = folder.resolve("slices").toFile().listFiles();
    return slices == null ? 0 : Arrays.stream(slices).mapToLong(File::length).sum();
  }

  private long sum(String log) throws IOException {
    return Files.readAllLines(folder.resolve(log)).stream().mapToLong(Long::parseLong).sum();
  }
}
