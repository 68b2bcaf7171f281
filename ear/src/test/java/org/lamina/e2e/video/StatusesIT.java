package org.lamina.e2e.video;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import jakarta.json.JsonObject;
import java.net.InetAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.lamina.e2e.Api;
import org.lamina.e2e.Browser;
import org.lamina.e2e.Node;

/** What the audit and the console say of viewings, preloads and titles is what is so. */
class StatusesIT {
  private static final String CLIP = "lecture.mp4";
  private static final String VIEWINGS = "/reports.xhtml?report=viewings&origin=";
  private static final String PRELOADS = "/preloads.xhtml";

  @TempDir static Path folder;

  private static Node node;
  private static Api api;

  @TestFactory
  List<DynamicTest> statuses() throws Exception {
    node = Node.shared();
    api = node.api();
    return new Stories()
        .add("a review is counted", StatusesIT::review)
        .add("the library is behind no link", StatusesIT::library)
        .add(
            "a removed origin takes its paused viewing and its pins, and preloads follow an origin",
            StatusesIT::removed)
        .add("a title that two lists order outlasts one of them", StatusesIT::twoLists)
        .add("a preload under any spelling follows the disk", StatusesIT::spellings)
        .add("a name with a percent sign can be signed", StatusesIT::signed)
        .tests();
  }

  private static void review() throws Exception {
    try (Site site = Site.neverThin(node)) {
      awaitState(site.preload(CLIP, ""), "done");
      for (String scale : List.of("8", "-8")) {
        try (Player player = new Player(site.url(CLIP))) {
          player.play(scale.equals("8") ? "npt=0-" : "npt=12-", "Scale: " + scale);
          int pictures = player.toEnd().video().size();
          player.request("TEARDOWN");
          String row =
              "select pictures || ' ' || (played_seconds between 8 and 12) from report_viewings"
                  + " where origin = ? and port = ?::int and ended_at is not null";
          assertThat(pictures).isGreaterThan(1);
          soon()
              .untilAsserted(
                  () ->
                      assertThat(
                              site.query(
                                  "select (" + row + ")", site.name, "" + player.localPort()))
                          .isEqualTo(pictures + " true"));
          String port = String.valueOf(player.localPort());
          String played =
              site.query(
                  "select round(played_seconds, 2) || ' s' from report_viewings where origin = ? and port = ?::int",
                  site.name,
                  port);
          Browser.asAdmin(
              node,
              admin -> {
                assertThat(admin.seesRow(VIEWINGS + site.name, played)).contains("kB");
                List<List<String>> csv =
                    admin
                        .download("download")
                        .lines()
                        .map(line -> List.of(line.split(",", -1)))
                        .toList();
                assertThat(csv)
                    .filteredOn(cells -> cells.get(csv.get(0).indexOf("port")).equals(port))
                    .map(cells -> cells.get(csv.get(0).indexOf("pictures")))
                    .containsExactly(String.valueOf(pictures));
              });
        }
      }
    }
  }

  private static void library() throws Exception {
    Files.copy(Clips.folder().resolve(CLIP), node.home().resolve("library/unlinked.mp4"));
    try (Player player = new Player(node.rtspUrl("library", "unlinked.mp4"))) {
      player.play("npt=0-").until(1);
    }
    String report = "/api/v1/reports/traffic-saved?origin=library&zone=Asia/Kathmandu";
    soon()
        .untilAsserted(
            () ->
                assertThat(
                        api.get(report).json().getJsonArray("items").getValuesAs(JsonObject.class))
                    .isNotEmpty()
                    .allMatch(
                        day -> day.getInt("origin_bytes") == 0 && day.getInt("saved_bytes") == 0)
                    .anyMatch(day -> day.getInt("library_bytes") > 0));
    Browser.asAdmin(
        node,
        admin -> {
          admin.open("/reports.xhtml?report=traffic-saved&origin=library");
          admin.sees("From the origin\n0 B", "Saved\n0 B");
        });
  }

  private static void removed() throws Exception {
    try (Site site = new Site();
        Player player = new Player(site.url(CLIP))) {
      String preload = site.preload(CLIP, ",\"pin\":true,\"seconds\":2");
      awaitState(preload, "done");
      player.play("npt=0-").until(1);
      player.pause();
      String open =
          "select count(*) from viewing where origin = ? and ended_at is null and pictures > 0";
      soon().until(() -> site.query(open, site.name), "1"::equals);

      String title = site.name + "/" + CLIP;
      Browser.asAdmin(
          node,
          admin -> {
            admin.seesRow(PRELOADS, title, "100%", "Done");
            admin.seesRow("/viewings.xhtml?search=" + title, "Paused");
            admin.seesRow("/titles.xhtml?origin=" + site.name, title, "Pinned");
            admin.open("/origin.xhtml?name=" + site.name);
            admin.press("origin:remove");
            admin.sees("What is pinned of that, 1 title, is deleted too.", "This ends 1 viewing.");
            admin.press("sure:yes");
            admin.sees("The origin " + site.name + " is removed");
            admin.open("/viewings.xhtml?search=" + title);
            admin.sees("No viewing matches");
            admin.seesRow(PRELOADS, title, "Incomplete", "changed or gone", "\n0%");
          });
      assertThat(api.get("/api/v1/origins/" + site.name).status()).isEqualTo(404);

      String cause = "select max(cause) from viewing where origin = ?";
      soon().until(() -> site.query(cause, site.name), "its origin has been removed"::equals);
      assertThat(site.query("select count(*) from pin where origin = ?", site.name)).isEqualTo("0");
      assertThat(api.get(preload).json().getString("state")).isEqualTo("incomplete");
      api.putOrigin(site.name, site.link.url());
      site.preload(CLIP, ",\"seconds\":2");
      assertThat(site.title(CLIP).getBoolean("pinned")).isFalse();
      awaitState(preload, "done");
      Browser.asAdmin(
          node,
          admin -> {
            assertThat(admin.seesRow("/titles.xhtml?origin=" + site.name, title))
                .doesNotContain("Pinned");
            admin.seesRow(PRELOADS, title, "100%", "Done");
            api.putOrigin(site.name, site.link.url() + "/elsewhere");
            admin.seesRow(PRELOADS, title, "Incomplete", "changed or gone", "\n0%");
          });
      api.send("DELETE", preload, "");
    }
  }

  private static void twoLists() throws Exception {
    try (Site site = new Site()) {
      String longer = list(site, 4);
      String shorter = list(site, 2);
      String preload = "/api/v1/preloads/" + site.title(CLIP).getString("id");
      Browser.asAdmin(
          node,
          admin -> {
            admin.open(PRELOADS + "?list=" + api.get(shorter).json().getInt("id"));
            admin.press("preloads:withdraw");
            admin.sees("This withdraws 1 order");
            admin.press("sure:yes");
            admin.sees("are cancelled");
            awaitState(shorter, "withdrawn");
            admin.seesRow(PRELOADS, site.name + "/" + CLIP, "0:04");
          });
      assertThat(api.get(preload).json().getInt("seconds")).isEqualTo(4);
      cancel(longer);
      assertThat(api.get(preload).status()).isEqualTo(404);

      site.preload(CLIP, ",\"seconds\":3");
      cancel(list(site, 2));
      assertThat(api.get(preload).json().getInt("seconds")).as("ordered by hand").isEqualTo(3);
      api.send("DELETE", preload, "");
    }
  }

  /** This origin knows a file only by its name's own bytes. */
  private static void spellings() throws Exception {
    Files.copy(Clips.folder().resolve(CLIP), folder.resolve("Grüße.mp4"));
    try (StockOrigin origin = new StockOrigin(folder, "--literal");
        Site site = new Site(node, origin, Site.NEVER_THIN + ",\"lifetimeSeconds\":3600")) {
      String preload = site.preload("Grüße.mp4", "");
      awaitState(preload, "done");
      site.link.setDown(true);
      // A player of these tests sends each character as one byte.
      String raw = new String("Grüße.mp4".getBytes(UTF_8), ISO_8859_1);
      for (String path : List.of(raw, "Gr%C3%BC%C3%9Fe.mp4", "Gr%c3%bc%c3%9fe.mp4")) {
        try (Player player =
            new Player(site.url(path), node.rtspPort(), InetAddress.getLoopbackAddress())) {
          assertThat(player.play("npt=0-").until(0.2).video()).as(path).isNotEmpty();
        }
      }

      Command.run(
          List.of(
              Node.CHECKOUT.resolve("tools/gst-play").toString(),
              "rtspsrc latency=100 protocols=tcp location=\""
                  + site.url("Grüße.mp4")
                  + "\" rtph264depay ! fakesink"));

      Browser.asAdmin(
          node,
          admin -> {
            admin.seesRow("/titles.xhtml?origin=" + site.name + "&search=ru%CC%88", "Grüße.mp4");
            admin.open("/titles.xhtml?origin=" + site.name + "&search=R%C3%9C%C3%9F");
            admin.sees("1 title", site.name + "/Grüße.mp4");
            String id = api.get(preload).json().getString("id");
            admin.open("/title.xhtml?id=" + id);
            admin.sees(site.name + "/Grüße.mp4", "Preload Done");
            api.send("DELETE", "/api/v1/titles/" + id + "/cache", "");
            admin.sees("Preload Incomplete", "purged or evicted");
            assertThat(api.get(preload).json().get("progress")).hasToString("0.0");
            admin.press("its-viewings");
            admin.sees("Viewings\n4");
          });
      api.send("DELETE", preload, "");
    }
  }

  private static void signed() throws Exception {
    Path clips = Files.createDirectory(folder.resolve("signed"));
    Files.copy(Clips.folder().resolve(CLIP), clips.resolve("100% sure.mp4"));
    Files.copy(Clips.folder().resolve(CLIP), clips.resolve("Q&A (1).mp4"));
    try (StockOrigin origin = new StockOrigin(clips);
        Site site = new Site(node, origin, "")) {
      for (String path : List.of("Q&A%20(1).mp4", "Q%26A%20(1).mp4", "Q%26A%20%281%29.mp4")) {
        try (Player player = new Player(origin.url() + "/" + path)) {
          assertThat(player.play("npt=0-").until(0.2).video()).as(path).isNotEmpty();
        }
      }
      String route = "/api/v1/origins/" + site.name;
      api.send("PUT", route + "/access", "{\"signedAddresses\":true}");
      String url =
          api.send("POST", route + "/signed-addresses", "{\"path\":\"100% sure.mp4\"}")
              .json()
              .getString("url");
      assertThat(url).endsWith("/100%25%20sure.mp4");
      try (Player player = new Player(url)) {
        assertThat(player.play("npt=0-").until(0.2).video()).isNotEmpty();
      }
    }
  }

  /** Gives a list of one row, and returns its route once the row is ordered. */
  private static String list(Site site, int seconds) throws Exception {
    String lists = "/api/v1/preloads/lists";
    String login = Base64.getEncoder().encodeToString(("admin:" + api.password()).getBytes(UTF_8));
    var request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + api.port() + lists))
            .version(HttpClient.Version.HTTP_1_1)
            .header("Authorization", "Basic " + login)
            .header("X-Requested-By", "test")
            .header("Content-Type", "text/csv")
            .POST(
                BodyPublishers.ofString(
                    "origin,path,seconds\n%s,%s,%d".formatted(site.name, CLIP, seconds)));
    String body = HttpClient.newHttpClient().send(request.build(), BodyHandlers.ofString()).body();
    String route = lists + "/" + new Api.Answer(202, body).json().getInt("id");
    soon().until(() -> api.get(route).json().getInt("ordered") == 1);
    return route;
  }

  private static void cancel(String list) throws Exception {
    api.send("DELETE", list, "");
    awaitState(list, "withdrawn");
  }

  private static void awaitState(String route, String state) {
    soon().until(() -> api.get(route).json().getString("state"), state::equals);
  }

  private static ConditionFactory soon() {
    return await().atMost(Duration.ofMinutes(2)).pollInterval(Duration.ofMillis(500));
  }
}
