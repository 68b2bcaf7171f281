package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.e2e.Node;

/** A node with {@code LAMINA_BIND=0.0.0.0} and no other setting, as another machine finds it. */
class ClosedByDefaultIT {
  private static final String NODE = "192.0.2.1";
  private static final String STRANGER = "192.0.2.2";
  private static final String VIDEOS = "\"url\":\"rtsp://node:pa55word@127.0.0.1:9554\"";
  private static final String POSTERS = "\"url\":\"http://127.0.0.1:9080\"";

  /** Each shell says when its network stands, and keeps it for as long as its input is open. */
  private static final String SITE = "ip link set lo up && echo made && exec cat";

  private static final String ELSEWHERE =
      """
      ip link add far type veth peer name near netns "$1" && ip address add 192.0.2.2/24 dev far &&
      ip link set far up && nsenter --net -t "$1" sh -c 'ip address add 192.0.2.1/24 dev near && ip link set near up' &&
      echo made && exec cat""";

  /** Sends a request to a host and port, and prints the answer. */
  private static final String ASK =
      """
      import socket, sys
      with socket.create_connection((sys.argv[1], int(sys.argv[2])), 60) as connection:
          connection.sendall(sys.argv[3].encode())
          connection.shutdown(socket.SHUT_WR)
          print(connection.makefile().read())""";

  private static final List<Process> PROCESSES = new ArrayList<>();
  @TempDir static Path folder;
  private static Process site;
  private static Process elsewhere;
  private static Node node;
  private static List<String> pictures;

  @BeforeAll
  static void start() throws Exception {
    site = spawn(List.of("unshare", "--net", "sh", "-c", SITE));
    assumeThat(firstLine(site)).as("root makes a namespace").isEqualTo("made");
    elsewhere =
        spawn(List.of("unshare", "--net", "sh", "-c", ELSEWHERE, "sh", String.valueOf(site.pid())));
    assertThat(firstLine(elsewhere)).isEqualTo("made");

    String clip = folder.resolve("clip.mp4").toString();
    String make = "ffmpeg -v error -f lavfi -i testsrc2=s=160x90:r=10 -t 1 -bf 0 -pix_fmt yuv420p ";
    Command.run(List.of((make + clip).split(" ", -1)));
    pictures = Ffmpeg.read(List.of("-i", clip)).pictures();
    Files.writeString(folder.resolve("poster.txt"), "the poster");
    String server = Node.CHECKOUT.resolve("tools/rtsp-origin").toString();
    assertThat(firstLine(spawn(in(site, server, ".", "--digest", "node:pa55word"))))
        .startsWith("serving");
    assertThat(
            firstLine(
                spawn(
                    in(
                        site,
                        "/usr/bin/python3",
                        "-u",
                        "-m",
                        "http.server",
                        "--bind",
                        "127.0.0.1",
                        "9080"))))
        .startsWith("Serving");

    node = new Node().through(in(site, "env")).env("LAMINA_BIND", "0.0.0.0");
    node.start();
  }

  @AfterAll
  static void stop() {
    PROCESSES.forEach(Process::destroyForcibly);
    if (node != null) {
      node.close();
    }
  }

  @Test
  void noTitleCanBeHadAndTheRefusalSaysWhatToDo() throws Exception {
    putOrigin("videos", VIDEOS);
    assertThat(play(site, "videos/clip.mp4")).as("on the node's machine").isEqualTo(pictures);

    for (String title : List.of("videos/clip.mp4", "videos/cold.mp4", "library/sample.mp4")) {
      for (String method : List.of("DESCRIBE", "SETUP")) {
        assertThat(askFromElsewhere(method, rtsp(title)))
            .startsWith("RTSP/1.0 403")
            .contains("Access page", "--allow ORIGIN=" + STRANGER);
      }
    }
    assertThat(askFromElsewhere("DESCRIBE", "rtsp://127.0.0.1:9554/clip.mp4"))
        .as("in proxy form")
        .startsWith("RTSP/1.0 403");
  }

  @Test
  void noWebObjectCanBeHadAndTheRefusalSaysWhatToDo() throws Exception {
    putOrigin("posters", POSTERS);
    assertThat(curl(site, http("/web/posters/poster.txt"))).endsWith("the poster");

    assertThat(curl(elsewhere, http("/web/posters/poster.txt")))
        .startsWith("HTTP/1.1 403")
        .contains("Access page", "--allow ORIGIN", STRANGER)
        .doesNotContain("the poster");
    assertThat(curl(elsewhere, "-H", "X-Forwarded-For: 127.0.0.1", http("/web/posters/poster.txt")))
        .startsWith("HTTP/1.1 403");
  }

  @Test
  void noPasswordIsAcceptedInClearAndTheRefusalSaysWhatToDo() throws Exception {
    String login = "admin:" + Node.PASSWORD;
    String secure = "https://" + NODE + ":" + (node.httpPort() + 363) + "/";

    for (String route : List.of("/api/v1/origins", "/metrics", "/openapi", "/login.xhtml", "/")) {
      assertThat(curl(elsewhere, "-u", login, "-H", "X-Forwarded-Proto: https", http(route)))
          .as(route)
          .startsWith("HTTP/1.1 403")
          .contains(secure)
          .doesNotContainIgnoringCase("WWW-Authenticate");
    }
    assertThat(
            curl(elsewhere, "--data-urlencode", "password=" + Node.PASSWORD, http("/login.xhtml")))
        .startsWith("HTTP/1.1 403")
        .contains(secure);
    String certificate = node.home().resolve("secrets/own-certificate.pem").toString();
    assertThat(curl(elsewhere, "--cacert", certificate, "-u", login, secure + "api/v1/origins"))
        .startsWith("HTTP/1.1 200");
  }

  @Test
  void oneFieldOpensAnOriginToANetwork() throws Exception {
    putOrigin("lectures", VIDEOS + ",\"allow\":\"192.0.2.0/24\"");
    putOrigin("slides", POSTERS + ",\"allow\":\"anyone\"");

    assertThat(play(elsewhere, "lectures/clip.mp4")).isEqualTo(pictures);
    assertThat(curl(elsewhere, http("/web/slides/poster.txt"))).endsWith("the poster");
  }

  private static void putOrigin(String name, String fields) throws Exception {
    String route = "http://127.0.0.1:" + node.httpPort() + "/api/v1/origins/" + name;
    String json = "Content-Type: application/json";
    assertThat(
            curl(
                site,
                "-u",
                "admin:" + Node.PASSWORD,
                "-X",
                "PUT",
                "-H",
                json,
                "-d",
                "{" + fields + "}",
                route))
        .startsWith("HTTP/1.1 201");
  }

  private static List<String> play(Process host, String title) throws Exception {
    return Ffmpeg.read(in(host, "ffmpeg"), List.of("-rtsp_transport", "tcp", "-i", rtsp(title)))
        .pictures();
  }

  private static String askFromElsewhere(String method, String url) throws Exception {
    String request = method + " " + url + " RTSP/1.0\r\nCSeq: 1\r\nTransport: RTP/AVP/TCP\r\n\r\n";
    String port = String.valueOf(node.rtspPort());
    return Command.run(in(elsewhere, "/usr/bin/python3", "-c", ASK, NODE, port, request)).out();
  }

  /** The answer's head and body. */
  private static String curl(Process host, String... words) throws Exception {
    List<String> command = new ArrayList<>(in(host, "curl", "-sSi", "--noproxy", "*"));
    command.addAll(List.of(words));
    return Command.run(command).out();
  }

  private static String rtsp(String title) {
    return "rtsp://" + NODE + ":" + node.rtspPort() + "/" + title;
  }

  private static String http(String path) {
    return "http://" + NODE + ":" + node.httpPort() + path;
  }

  private static List<String> in(Process host, String... command) {
    return Stream.concat(
            Stream.of("nsenter", "--net", "-t", String.valueOf(host.pid())), Stream.of(command))
        .toList();
  }

  private static Process spawn(List<String> command) throws IOException {
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    PROCESSES.add(process);
    return process;
  }

  private static String firstLine(Process process) throws IOException {
    return process.inputReader(UTF_8).readLine();
  }
}
