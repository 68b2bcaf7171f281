package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.e2e.Api;
import org.lamina.e2e.Node;

/** Who may watch a title. The origin wants a password too, which must never show. */
class AccessIT {
  private static final String CLIP = "clip.mp4";
  private static final String PASSWORD = "a-viewers-password";
  private static final String ORIGINS_PASSWORD = "the-origins-password";
  private static final String TCP = "Transport: RTP/AVP/TCP;unicast;interleaved=0-1";
  private static final String ANN = "{\"accounts\":[\"ann\",\"bob\"],\"signedAddresses\":true}";

  @TempDir static Path folder;
  private static StockOrigin origin;
  private static List<String> pictures;
  private Site site;

  @BeforeAll
  static void start() throws Exception {
    String file = folder.resolve(CLIP).toString();
    String make = "ffmpeg -v error -f lavfi -i testsrc2=s=160x90:r=10 -t 1 -bf 0 -pix_fmt yuv420p ";
    Command.run(List.of((make + file).split(" ", -1)));
    pictures = Ffmpeg.read(List.of("-i", file)).pictures();
    origin = new StockOrigin(folder, "--digest", "node:" + ORIGINS_PASSWORD);
    for (String account : List.of("ann", "bob")) {
      putAccount(account);
    }
  }

  @AfterAll
  static void stop() {
    origin.close();
  }

  @BeforeEach
  void register() throws Exception {
    site =
        new Site(
            Node.shared(),
            origin,
            ",\"username\":\"node\",\"password\":\"" + ORIGINS_PASSWORD + "\"");
  }

  @AfterEach
  void leaveNoSecretInTheOpen() throws Exception {
    site.close();
    String tables =
        site.query(
            """
            select concat((select json_agg(t) from origin t), (select json_agg(t) from title t),
              (select json_agg(t) from viewer_account t), (select json_agg(t) from viewing t),
              (select json_agg(t) from admin_change t), (select json_agg(t) from refusal t))""");
    assertThat(tables + site.node.log())
        .doesNotContain(PASSWORD, ORIGINS_PASSWORD, "_signed.", digestOf("ann", PASSWORD));
  }

  @Test
  void stockPlayersGetInByAccountAndBySignedAddress() throws Exception {
    restrict(ANN);
    String login = site.url(CLIP).replace("://", "://ann:" + PASSWORD + "@");
    String signed = sign("\"path\":\"" + CLIP + "\"");
    String withQuery = sign("\"path\":\"" + CLIP + "?a=b\"");
    var threads = Executors.newCachedThreadPool();
    try {
      List<Callable<?>> plays =
          List.of(
              () -> assertThat(Ffmpeg.play(login, "tcp").pictures()).isEqualTo(pictures),
              () -> assertThat(Ffmpeg.play(signed, "udp").pictures()).isEqualTo(pictures),
              () -> assertThat(Ffmpeg.play(withQuery, "tcp").pictures()).isEqualTo(pictures),
              () -> gstreamer(login),
              () -> gstreamer(signed),
              () -> gstreamer(withQuery));
      for (var play : plays.stream().map(threads::submit).toList()) {
        play.get();
      }
    } finally {
      threads.shutdownNow();
    }
    assertThat(
            site.query(
                "select string_agg(distinct path, ' ') from title where origin = ?", site.name))
        .isEqualTo("clip.mp4 clip.mp4?a=b");
    assertThat(site.query("select count(*) from refusal where target like ?", site.name + "/%"))
        .isEqualTo("0");

    await().until(() -> site.cachedBytes(CLIP) > 0);
    try (Wire wire = new Wire(site.node.rtspPort())) {
      assertThat(wire.ask("DESCRIBE", site.url(CLIP)).status()).as("on a hit").isEqualTo(401);
      assertThat(wire.ask("DESCRIBE", signed).body()).doesNotContain(ORIGINS_PASSWORD);
      assertThat(wire.ask("SETUP", site.url(CLIP) + "/trackID=0", TCP).status()).isEqualTo(401);
      assertThat(wire.ask("DESCRIBE", signed.replace(CLIP, "other.mp4")).status()).isEqualTo(403);
      restrict(ANN.replace("bob", "ann"));
      assertThat(wire.ask("DESCRIBE", signed).status()).isEqualTo(200);
      restrict("{}");
      restrict(ANN);
      assertThat(wire.ask("DESCRIBE", signed).body()).contains("withdrawn");
    }
  }

  @Test
  void aNetworkRuleHoldsOnEveryWayInAndOutlastsItsOrigin() throws Exception {
    restrict("{\"networks\":[\"127.0.0.2\"]}");
    site.node.api().send("DELETE", "/api/v1/origins/" + site.name, "");
    site.node
        .api()
        .putOrigin(site.name, site.link.url().replace("://", "://node:" + ORIGINS_PASSWORD + "@"));
    try (Wire outside = new Wire(site.node.rtspPort());
        Wire inside =
            new Wire(site.node.rtspPort(), InetAddress.getByName("127.0.0.2"), (c, p) -> {})) {
      String url = site.url(CLIP);
      assertThat(outside.ask("DESCRIBE", url, "Lamina-Pass: none").status()).isEqualTo(403);
      assertThat(outside.ask("SETUP", url + "/trackID=0", TCP).status()).isEqualTo(403);
      assertThat(site.title(CLIP)).isNull();
      String session = session(inside.ask("SETUP", url + "/trackID=0", TCP));
      assertThat(outside.ask("PLAY", url, session).status()).isEqualTo(454);
      assertThat(inside.ask("PLAY", url, session).status()).isEqualTo(200);

      assertThat(access("DELETE", "").status()).isEqualTo(204);
      assertThat(outside.ask("DESCRIBE", url).status()).isEqualTo(200);
    }
    awaitRefusal("viewing 127.0.0.1 this origin may not be watched from 127.0.0.1");
    assertThat(
            site.query(
                "select string_agg(action, ' ' order by id) from admin_change"
                    + " where subject = ? and action like 'access.%'",
                site.name))
        .isEqualTo("access.put access.delete");
  }

  @Test
  void aSessionAnswersOnAnotherConnectionOnlyToItsAccount() throws Exception {
    restrict(ANN);
    String url = site.url(CLIP);
    try (Wire own = new Wire(site.node.rtspPort());
        Wire other = new Wire(site.node.rtspPort())) {
      String anns = login(own, "SETUP", "ann", PASSWORD);
      String session = session(own.ask("SETUP", url, TCP, anns));
      assertThat(other.ask("SETUP", url, TCP, anns).status()).isEqualTo(401);
      assertThat(other.ask("TEARDOWN", url, session).status()).isEqualTo(401);
      for (String[] attempt :
          new String[][] {
            {"ann", "wrong", "401"}, {"bob", PASSWORD, "454"}, {"ann", PASSWORD, "200"}
          }) {
        String login = login(other, "TEARDOWN", attempt[0], attempt[1]);
        assertThat(other.ask("TEARDOWN", url, session, login).status()).hasToString(attempt[2]);
      }
    }
    awaitRefusal("viewing ann 127.0.0.1 the account's name or password is wrong");
  }

  @Test
  void theLibraryHasRulesTooAndRemovingTheLastAccountOpensNothing() throws Exception {
    Api api = site.node.api();
    String route = "/api/v1/origins/library/access";
    putAccount("cy@example.org");
    try (Wire wire = new Wire(site.node.rtspPort())) {
      String url = site.node.rtspUrl("library", "sample.mp4");
      api.send("PUT", route, "{\"accounts\":[\"cy@example.org\"]}");
      assertThat(wire.ask("DESCRIBE", url).status()).isEqualTo(401);
      assertThat(api.get("/api/v1/viewer-accounts").body())
          .contains("{\"name\":\"cy@example.org\",\"origins\":[\"library\"]}");
      api.send("DELETE", "/api/v1/viewer-accounts/cy@example.org", "");
      assertThat(api.get(route).json().getJsonArray("accounts")).isEmpty();
      assertThat(wire.ask("DESCRIBE", url).status()).isEqualTo(403);
    } finally {
      assertThat(api.send("DELETE", route, "").status()).isEqualTo(204);
    }
  }

  @Test
  void aViewingEndsWithTheAccountOrTheRuleThatLetItIn() throws Exception {
    putAccount("gone");
    restrict(
        "{\"accounts\":[\"ann\",\"gone\"],\"signedAddresses\":true,\"networks\":[\"127.0.0.2\",\"127.0.0.3\"]}");
    String url = site.url(CLIP);
    try (Wire ann = new Wire(site.node.rtspPort());
        Wire gone = new Wire(site.node.rtspPort());
        Wire holder = new Wire(site.node.rtspPort());
        Wire kept =
            new Wire(site.node.rtspPort(), InetAddress.getByName("127.0.0.2"), (c, p) -> {});
        Wire dropped =
            new Wire(site.node.rtspPort(), InetAddress.getByName("127.0.0.3"), (c, p) -> {})) {
      String inNetwork = session(kept.ask("SETUP", url, TCP));
      session(dropped.ask("SETUP", url, TCP));
      String anns = session(ann.ask("SETUP", url, TCP, login(ann, "SETUP", "ann", PASSWORD)));
      session(gone.ask("SETUP", url, TCP, login(gone, "SETUP", "gone", PASSWORD)));
      String holders = session(holder.ask("SETUP", sign("\"path\":\"" + CLIP + "\""), TCP));

      site.node.api().send("DELETE", "/api/v1/viewer-accounts/gone", "");
      awaitEnd(gone, "its account was removed");
      assertThat(holder.ask("GET_PARAMETER", url, holders).status()).isEqualTo(200);

      restrict("{\"accounts\":[\"ann\"],\"networks\":[\"127.0.0.2\"]}");
      awaitEnd(holder, "rule that let it in was withdrawn");
      awaitEnd(dropped, "rule that let it in was withdrawn");
      assertThat(kept.ask("PLAY", url, inNetwork).status()).isEqualTo(200);
      assertThat(ann.ask("PLAY", url, anns).status()).isEqualTo(200);
    }
  }

  @Test
  void anOriginThatIsRemovedIsNotOpenWhenItComesBack() throws Exception {
    Api api = site.node.api();
    String route = "/api/v1/origins/" + site.name;
    String body = "{\"url\":\"rtsp://127.0.0.1:9\",\"allow\":\"%s\"}";
    assertThat(api.send("PUT", route, body.formatted("all")).body()).contains("allow must be");
    assertThat(api.get(route).json().getString("url")).isEqualTo(site.link.url());
    api.send("PUT", route, body.formatted("anyone"));
    api.putOrigin(site.name, "rtsp://127.0.0.1:9");
    assertThat(access("GET", "").json().getBoolean("open")).isTrue();

    api.send("DELETE", route, "");
    api.putOrigin(site.name, "rtsp://127.0.0.1:9");

    assertThat(access("GET", "").json().getBoolean("open")).isFalse();
  }

  private void awaitEnd(Wire viewer, String cause) {
    String sql = "select concat(json_agg(v)) from viewing v where origin = ? and port = ?::int";
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () ->
                assertThat(site.query(sql, site.name, String.valueOf(viewer.localPort())))
                    .contains(cause));
  }

  @Test
  void badRulesAreRefusedWithTheirCause() throws Exception {
    for (String[] bad :
        new String[][] {
          {"{\"networks\":[\"10.1.2.3/8\"]}", "bits set beyond"},
          {"{\"networks\":[\"10.0.0.0/8 each=1M\"]}", "networks must each be"},
          {"{\"networks\":\"10.0.0.0/8\"}", "must be an array"},
          {"{\"accounts\":[\"nobody\"]}", "no viewer account"},
          {"{\"peers\":[\"nobody\"]}", "no registered peer"},
          {"{\"network\":\"10.0.0.0/8\"}", "is not a field"},
          {"{\"open\":true,\"signedAddresses\":true}", "has no rules"}
        }) {
      Api.Answer answer = access("PUT", bad[0]);
      assertThat(answer.status()).as(bad[0]).isEqualTo(400);
      assertThat(answer.body()).contains(bad[1]);
    }
    assertThat(access("GET", "").json().getBoolean("thisMachine")).isTrue();
    assertThat(access("GET", "").json().getBoolean("open")).isFalse();
    assertThat(site.node.api().send("PUT", "/api/v1/origins/none/access", "{}").status())
        .isEqualTo(404);
  }

  @Test
  void mediaGoesToTheAddressThatAskedWhateverDestinationItNames() throws Exception {
    try (var asker = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        var bystander = DatagramChannel.open();
        Wire wire = new Wire(site.node.rtspPort())) {
      int port = asker.getLocalPort();
      bystander.bind(new InetSocketAddress("127.0.0.2", port)).configureBlocking(false);
      Wire.Answer setUp =
          wire.ask(
              "SETUP",
              site.url(CLIP),
              "Transport: RTP/AVP;unicast;destination=127.0.0.2;client_port=%d-%d"
                  .formatted(port, port + 1));
      assertThat(setUp.header("Transport")).doesNotContain("127.0.0.2");
      assertThat(wire.ask("PLAY", site.url(CLIP), session(setUp)).status()).isEqualTo(200);
      asker.setSoTimeout(60_000);
      for (int i = 0; i < pictures.size(); i++) {
        asker.receive(new DatagramPacket(new byte[2000], 2000));
      }
      wire.ask("TEARDOWN", site.url(CLIP), session(setUp));
      assertThat(bystander.receive(ByteBuffer.allocate(2000))).isNull();
    }
  }

  @Test
  void aRefusedPeerIsInTheAuditTrail() throws Exception {
    try (Wire wire = new Wire(site.node.rtspPort())) {
      assertThat(wire.ask("GET_PARAMETER", "*", "Lamina-Message: QUERY").status()).isEqualTo(403);
    }
    String sql = "select count(*) from refusal where kind = 'peer' and cause like '%not signed%'";
    await().atMost(Duration.ofMinutes(1)).until(() -> !site.query(sql).equals("0"));
  }

  private void awaitRefusal(String words) {
    String sql =
        "select concat(string_agg(concat_ws(' ', kind, user_name, address, cause), ';'))"
            + " from refusal where target = ?";
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(() -> assertThat(site.query(sql, site.name + "/" + CLIP)).contains(words));
  }

  private static void putAccount(String name) throws Exception {
    String body = "{\"password\":\"" + PASSWORD + "\"}";
    assertThat(Node.shared().api().send("PUT", "/api/v1/viewer-accounts/" + name, body).status())
        .isBetween(200, 201);
  }

  private void restrict(String rules) throws Exception {
    Api.Answer answer = access("PUT", rules);
    assertThat(answer.status()).as(answer.body()).isEqualTo(200);
  }

  private Api.Answer access(String method, String body) throws Exception {
    return site.node.api().send(method, "/api/v1/origins/" + site.name + "/access", body);
  }

  private String sign(String fields) throws Exception {
    String route = "/api/v1/origins/" + site.name + "/signed-addresses";
    return site.node.api().send("POST", route, "{" + fields + "}").json().getString("url");
  }

  private static Command.Output gstreamer(String url) throws Exception {
    return Command.run(
        List.of(
            Node.CHECKOUT.resolve("tools/gst-play").toString(),
            "rtspsrc latency=100 protocols=tcp location=\"" + url + "\" rtph264depay ! fakesink"));
  }

  private static String session(Wire.Answer setUp) {
    assertThat(setUp.status()).as("%s", setUp).isEqualTo(200);
    return "Session: " + setUp.header("Session").split(";", 2)[0];
  }

  private String login(Wire wire, String method, String account, String password) throws Exception {
    String url = site.url(CLIP);
    String nonce =
        wire.ask("DESCRIBE", url)
            .header("WWW-Authenticate")
            .replaceAll(".*nonce=\"([^\"]+).*", "$1");
    String response =
        md5(digestOf(account, password) + ":" + nonce + ":" + md5(method + ":" + url));
    return "Authorization: Digest username=\"%s\", nonce=\"%s\", uri=\"%s\", response=\"%s\""
        .formatted(account, nonce, url, response);
  }

  private static String digestOf(String account, String password) throws Exception {
    return md5(account + ":Lamina viewers:" + password);
  }

  private static String md5(String text) throws Exception {
    return HexFormat.of().formatHex(MessageDigest.getInstance("MD5").digest(text.getBytes(UTF_8)));
  }
}
