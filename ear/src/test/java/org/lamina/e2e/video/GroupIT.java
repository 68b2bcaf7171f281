package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import jakarta.json.JsonObject;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.lamina.e2e.Api;
import org.lamina.e2e.Group;
import org.lamina.e2e.Group.Member;

/**
 * A real group of two, started once; the death comes last. A change has reached the other member
 * when its request is answered, so no test waits for that.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class GroupIT {
  private static final String CLIP = "lecture.mp4";

  private static Group group;
  private static Member first;
  private static Member second;

  @BeforeAll
  static void start() throws IOException {
    group = new Group();
    first = group.members().get(0);
    second = group.members().get(1);
  }

  @AfterAll
  static void stop() {
    group.close();
  }

  @Test
  void theMembersKnowEachOtherAndListenOnlyOnLoopback() throws Exception {
    for (Member member : group.members()) {
      String url = "rtsp://127.0.0.1:" + member.rtspPort();
      assertThat(group.output()).contains(url, "http://127.0.0.1:" + member.httpPort());
      assertThat(items(group.other(member), "group"))
          .filteredOn(listed -> !listed.getBoolean("self"))
          .extracting(listed -> listed.getString("name") + " " + listed.getString("url"))
          .containsExactly(member.name() + " " + url);
    }
    assertThat(timekeeper(first)).isEqualTo(timekeeper(second));
    // PostgreSQL; and for each member RTSP, HTTP, administration and the grid, but no broker.
    assertThat(group.listeners()).hasSize(9).allMatch(address -> address.startsWith("127.0.0.1:"));
  }

  @Test
  void policyChangesMadeAtOnceAtBothMembersReachBoth() throws Exception {
    Together.forEach(
        group.members(),
        member ->
            send(
                member,
                "PATCH",
                "policy",
                member.equals(first) ? "{\"prefetchBlocks\":7}" : "{\"headBlocks\":3}"));

    for (Member member : group.members()) {
      JsonObject policy = get(member, "policy");
      assertThat(List.of(policy.getInt("prefetchBlocks"), policy.getInt("headBlocks")))
          .containsExactly(7, 3);
    }
  }

  @Test
  void aUserComesAndGoesOnBothMembers() throws Exception {
    send(first, "PUT", "users/ada", "{\"role\":\"admin\",\"password\":\"a pass phrase\"}");
    assertThat(get(second, "users/ada").getString("role")).isEqualTo("admin");
    send(second, "PUT", "users/ada", "{\"role\":\"auditor\"}");
    assertThat(get(first, "users/ada").getString("role")).isEqualTo("auditor");
    send(first, "DELETE", "users/ada", "");
    assertThat(second.api().get("/api/v1/users/ada").status()).isEqualTo(404);
  }

  @Test
  void eachTitleIsFetchedOnceAndKeptOnceWhicheverMemberIsAsked() throws Exception {
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                List.of(items(first, "peers"), items(second, "peers")).stream()
                    .allMatch(
                        peers ->
                            peers.size() == 1
                                && peers.get(0).getString("state").equals("connected")));
    Together.forEach(
        Clips.ALL,
        clip -> {
          try (Link link = new Link(StockOrigin.shared().port())) {
            String origin = "once-" + clip;
            first.api().putOrigin(origin, link.url());
            Recording original = StockOrigin.recording(clip);
            Player.playWhole(first.rtspUrl(origin, clip)).assertSameAs(original);
            Together.forEach(
                group.members(),
                member -> Player.playWhole(member.rtspUrl(origin, clip)).assertSameAs(original));

            assertThat(link.mediaBytes()).isLessThan(original.bytes() * 105 / 100);
            assertThat(cachedBytes(group.other(holder(origin)), origin)).isZero();
            soon()
                .until(
                    () ->
                        query(
                                    "select id from viewing where ended_at is not null and origin = '"
                                        + origin
                                        + "'")
                                .size()
                            == 3);
          }
        });
    assertThat(query("select distinct member from segment where origin like 'once-%'"))
        .as("the members that keep titles")
        .hasSize(2);
  }

  @Test
  void aPinAPurgeAndAWithdrawalReachTheMemberThatHoldsTheTitle() throws Exception {
    first.api().putOrigin("kept", StockOrigin.shared().url());
    String id = preload(second, "kept");
    Member holder = holder("kept");
    Member other = group.other(holder);

    send(other, "PUT", "titles/" + id + "/pin", "");
    assertThat(get(holder, "titles/" + id).getBoolean("pinned")).isTrue();
    send(other, "DELETE", "titles/" + id + "/pin", "");
    assertThat(get(holder, "titles/" + id).getBoolean("pinned")).isFalse();

    send(other, "DELETE", "preloads/" + id, "");
    assertThat(holder.api().get("/api/v1/preloads/" + id).status()).isEqualTo(404);

    send(other, "DELETE", "titles/" + id + "/cache", "");
    assertThat(cachedBytes(holder, "kept")).isZero();
  }

  @Test
  void anOriginsNewUrlEmptiesTheOtherMembersCacheAndItsRemovalReachesBoth() throws Exception {
    second.api().putOrigin("moved", StockOrigin.shared().url());
    preload(first, "moved");
    Member holder = holder("moved");
    String elsewhere = StockOrigin.shared().url() + "/elsewhere";

    group.other(holder).api().putOrigin("moved", elsewhere);

    assertThat(get(holder, "origins/moved").getString("url")).isEqualTo(elsewhere);
    assertThat(cachedBytes(holder, "moved")).isZero();
    assertThat(query("select path from segment where origin = 'moved'")).isEmpty();

    send(holder, "DELETE", "origins/moved", "");

    assertThat(group.other(holder).api().get("/api/v1/origins/moved").status()).isEqualTo(404);
  }

  @Test
  void aPurgeOfWebObjectsReachesBoth() throws Exception {
    var origin = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    origin.createContext(
        "/",
        exchange -> {
          exchange.getResponseHeaders().set("Cache-Control", "public, max-age=600");
          exchange.sendResponseHeaders(200, 1);
          exchange.getResponseBody().write('a');
          exchange.close();
        });
    origin.start();
    try {
      first.api().putOrigin("web", "http://127.0.0.1:" + origin.getAddress().getPort());
      for (Member member : group.members()) {
        assertThat(new Api(member.httpPort(), null).get("/web/web/a.txt").body()).isEqualTo("a");
        soon().until(() -> items(member, "web-objects").size() == 1);
      }

      assertThat(send(first, "DELETE", "web-objects", "").json().getInt("purged")).isEqualTo(2);

      assertThat(items(second, "web-objects")).isEmpty();
    } finally {
      origin.stop(0);
    }
  }

  @Test
  void preloadsCanBeReadWhilePostgresTakesNoConnection() throws Exception {
    try (var database = group.superuser();
        var sql = database.createStatement()) {
      sql.execute("alter database lamina connection limit 0");
      try {
        sql.execute(
            "select pg_terminate_backend(pid, 60000) from pg_stat_activity"
                + " where usename = 'lamina'");

        assertThat(first.api().get("/api/v1/preloads").status()).isEqualTo(200);
        assertThat(first.api().send("PATCH", "/api/v1/policy", "{\"headBlocks\":9}").status())
            .isEqualTo(503);
      } finally {
        sql.execute("alter database lamina connection limit -1");
      }
    }
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void theTimekeepersDeathLeavesTheOtherPlayingEveryTitleAndClosingItsViewings() throws Exception {
    Member dead = timekeeper(first).equals(first.name()) ? first : second;
    Member alive = group.other(dead);
    int loggedBefore = alive.log().length();
    dead.api().putOrigin("last", StockOrigin.shared().url());
    String viewings =
        """
        select concat_ws(' ', member, case when ended_at is null then 'open'
                                           when interrupted then 'interrupted' else 'ended' end)
        from viewing where origin = 'last'""";

    try (Player lost = new Player(dead.rtspUrl("last", CLIP));
        Player kept = new Player(alive.rtspUrl("last", CLIP))) {
      for (Player player : List.of(lost, kept)) {
        player.play("npt=0-").until(1);
        player.pause();
      }
      soon().until(() -> query(viewings).size() == 2);

      dead.kill();

      soon().until(() -> query(viewings).contains(dead.name() + " interrupted"));
      assertThat(query(viewings))
          .containsExactlyInAnyOrder(dead.name() + " interrupted", alive.name() + " open");
      assertThat(items(alive, "group")).hasSize(1);
      assertThat(timekeeper(alive)).isEqualTo(alive.name());
      Together.forEach(
          Clips.ALL,
          clip ->
              (clip.equals(CLIP)
                      ? kept.resume().toEnd()
                      : Player.playWhole(alive.rtspUrl("last", clip)))
                  .assertSameAs(StockOrigin.recording(clip)));
    }

    soon().until(() -> query(viewings + " and ended_at is not null").size() > Clips.ALL.size());
    assertThat(query(viewings))
        .hasSize(Clips.ALL.size() + 1)
        .containsOnly(dead.name() + " interrupted", alive.name() + " ended");
    assertThat(send(alive, "PATCH", "policy", "{\"headBlocks\":4}").json().getInt("headBlocks"))
        .isEqualTo(4);
    assertThat(group.output()).contains(dead.name() + " was ended by signal 9");

    List<ProcessHandle> processes = group.processes();
    assertThat(group.stop()).isZero();
    soon().until(() -> processes.stream().noneMatch(ProcessHandle::isAlive));
    assertThat(alive.log().substring(loggedBefore)).doesNotContain(" SEVERE ");
  }

  /** Orders a title's start at one member, waits until both call it done, and returns its id. */
  private static String preload(Member member, String origin) throws Exception {
    String order = "{\"origin\":\"%s\",\"path\":\"%s\",\"seconds\":1}".formatted(origin, CLIP);
    String id = send(member, "POST", "preloads", order).json().getString("id");
    for (Member each : group.members()) {
      soon().until(() -> get(each, "preloads/" + id).getString("state").equals("done"));
    }
    soon()
        .until(() -> !query("select path from segment where origin = '" + origin + "'").isEmpty());
    return id;
  }

  private static Member holder(String origin) throws Exception {
    Member holder = cachedBytes(first, origin) > 0 ? first : second;
    assertThat(cachedBytes(holder, origin)).isPositive();
    return holder;
  }

  private static long cachedBytes(Member member, String origin) throws Exception {
    return items(member, "titles?origin=" + origin).stream()
        .mapToLong(title -> title.getJsonNumber("cachedBytes").longValue())
        .sum();
  }

  private static String timekeeper(Member asked) throws Exception {
    List<JsonObject> timers =
        items(asked, "group").stream().filter(member -> member.getBoolean("timer")).toList();
    assertThat(timers).hasSize(1);
    return timers.get(0).getString("name");
  }

  private static List<JsonObject> items(Member member, String route) throws Exception {
    return get(member, route).getJsonArray("items").getValuesAs(JsonObject.class);
  }

  private static JsonObject get(Member member, String route) throws Exception {
    return send(member, "GET", route, "").json();
  }

  private static Api.Answer send(Member member, String method, String route, String json)
      throws Exception {
    Api.Answer answer = member.api().send(method, "/api/v1/" + route, json);
    assertThat(answer.status()).as("%s %s: %s", method, route, answer.body()).isBetween(200, 204);
    return answer;
  }

  private static List<String> query(String sql) throws SQLException {
    List<String> values = new ArrayList<>();
    try (var database = group.database();
        var statement = database.createStatement();
        var rows = statement.executeQuery(sql)) {
      while (rows.next()) {
        values.add(rows.getString(1));
      }
    }
    return values;
  }

  private static ConditionFactory soon() {
    return await().atMost(Duration.ofMinutes(1));
  }
}
