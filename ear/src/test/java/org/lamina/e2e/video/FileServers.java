package org.lamina.e2e.video;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.lamina.e2e.Node;

/** nginx and an S3 server, each in a process of its own, over one folder. */
final class FileServers implements AutoCloseable {
  static final String BUCKET = "media";
  static final String KEY = "lamina-test";
  static final String SECRET = "the/tests+secret";

  private static final String NGINX =
      """
      daemon off; master_process off; pid nginx.pid; error_log stderr;
      events {}
      http {
        client_body_temp_path tmp; proxy_temp_path tmp; fastcgi_temp_path tmp;
        uwsgi_temp_path tmp; scgi_temp_path tmp;
        access_log off; default_type video/mp4;
        server {
          listen 127.0.0.1:%d %s;
          location /down/ { return 503; }
          location /plain/ { alias media/; }
          location /whole/ { alias media/; max_ranges 0; }
          location /slow/ { alias media/; limit_rate 200k; output_buffers 1 16k; }
        }
      }
      """;

  private final Path folder;
  private final int nginxPort = Node.freePort();
  private final int bucketPort = Node.freePort();
  private final List<Process> processes = new ArrayList<>();

  FileServers(Path folder) throws IOException {
    this(folder, "");
  }

  /** nginx speaks TLS. */
  FileServers(Path folder, String certificate, String key) throws IOException {
    this(folder, "ssl; ssl_certificate " + certificate + "; ssl_certificate_key " + key);
  }

  private FileServers(Path folder, String afterListen) throws IOException {
    this.folder = folder;
    Files.createDirectory(folder.resolve(BUCKET));
    Path nginx =
        Files.writeString(folder.resolve("nginx.conf"), NGINX.formatted(nginxPort, afterListen));
    start("/usr/sbin/nginx", "-p", folder + "/", "-e", "stderr", "-c", nginx.toString());
  }

  private void startBucket() throws IOException {
    Path s3 =
        Files.write(
            folder.resolve("s3.properties"),
            List.of(
                "s3proxy.endpoint=http://127.0.0.1:" + bucketPort,
                "s3proxy.authorization=aws-v4",
                "s3proxy.identity=" + KEY,
                "s3proxy.credential=" + SECRET,
                "jclouds.provider=filesystem",
                "jclouds.identity=" + KEY,
                "jclouds.credential=" + SECRET,
                "jclouds.filesystem.basedir=" + folder));
    start(
        Path.of(System.getProperty("java.home"), "bin/java").toString(),
        "-Xmx128m",
        "-XX:+UseSerialGC",
        "-XX:TieredStopAtLevel=1",
        "-jar",
        Node.DIST.resolveSibling("s3proxy.jar").toString(),
        "--properties",
        s3.toString());
  }

  Path file(String name) {
    return folder.resolve(BUCKET).resolve(name);
  }

  int nginx() {
    return listening(nginxPort);
  }

  /** The first call starts the S3 server. */
  synchronized int bucket() throws IOException {
    if (processes.size() == 1) {
      startBucket();
    }
    return listening(bucketPort);
  }

  @Override
  public void close() {
    processes.forEach(process -> process.destroyForcibly().onExit().join());
  }

  private void start(String... command) throws IOException {
    processes.add(
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve(processes.size() + ".log").toFile())
            .start());
  }

  private static int listening(int port) {
    await()
        .atMost(Duration.ofMinutes(2))
        .ignoreExceptions()
        .untilAsserted(() -> new Socket(InetAddress.getLoopbackAddress(), port).close());
    return port;
  }
}
