package org.lamina.e2e;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/**
 * An administrator's first day, in Chromium and by keyboard. It leaves its screenshots in
 * target/screenshots.
 */
class AdministrationIT {
  @Test
  void fromAnEmptyNodeToTheAuditTrail(@TempDir Path clips) throws Exception {
    try (Node node = new Node().launch();
        var origin = new ClipOrigin(clips, 300, "640x360");
        Browser admin = new Browser(node)) {
      await().atMost(Duration.ofMinutes(8)).until(() -> node.output().contains("is ready"));
      admin.open("/");
      admin.type("username", "admin");
      admin.type("password", Node.PASSWORD + Keys.ENTER);
      admin.sees("Add your first origin");
      admin.tour("empty");

      addAnOrigin(admin, origin.url());
      Process player = ClipOrigin.play(node.rtspUrl("videos", "clip.mp4"), "a test's player");
      try {
        seeTheMapFill(admin);
        addAPeer(admin);
        admin.tour("full");
        endTheViewing(admin);
        assertThat(player.waitFor(1, TimeUnit.MINUTES)).as("the player is cut off").isTrue();
      } finally {
        player.destroyForcibly();
      }
      lowerTheDiskLimit(admin, node);
      pinAndPurge(admin, node);
      uploadAList(admin, clips);
      evictAPreloadedTitle(admin, node);
      admin.open("/");
      admin.sees("Link traffic saved\n−", ", down to −");

      admin.open("/audit.xhtml");
      admin.sees(
          "origin.put",
          "peer.put",
          "viewing.end",
          "Cache size",
          "title.pin",
          "title.purge",
          "videos/clip.mp4");
      admin.inspect("last-audit");
      assertThat(node.log()).doesNotContain(" SEVERE ");
    }
  }

  private static void addAnOrigin(Browser admin, String url) throws Exception {
    admin.open("/");
    admin.press("first-origin");
    admin.type("origin:name", "videos");
    admin.type("origin:url", "recorder");
    admin.press("origin:save");
    admin.sees("This must start with rtsp://");
    admin.type("origin:url", "rtsp://127.0.0.1:" + Node.freePort());
    admin.press("origin:test");
    admin.sees("nothing listens on that port");
    admin.inspect("origin-failing");
    admin.type("origin:url", url);
    admin.type("origin:path", "clip.mp4");
    admin.press("origin:test");
    admin.sees("300 s long");
    admin.type("origin:allow", "10.1.0.0/16");
    admin.press("origin:save");
    admin.sees("Origin videos", "/videos/PATH", "This machine; Anyone in 10.1.0.0/16");
    admin.inspect("origin");
  }

  private static void seeTheMapFill(Browser admin) throws Exception {
    admin.open("/titles.xhtml");
    admin.type("search", "CLIP" + Keys.ENTER);
    admin.finds("#search[value=CLIP]", 1);
    admin.reloadsUntil("1 title");
    admin.press(By.linkText("videos/clip.mp4"));
    admin.finds(".map tr:last-child path.locked[d^=M]", 1);
    admin.finds(".map tr:last-child path.filling[d^=M]", 1);
    admin.inspect("title");
  }

  private static void addAPeer(Browser admin) throws Exception {
    admin.open("/peers.xhtml");
    admin.press("add");
    admin.type("peer:name", "lyon");
    admin.type("peer:url", "rtsp://127.0.0.1:" + Node.freePort());
    admin.type("peer:secret", "a secret");
    admin.inspect("peer");
    admin.press("peer:save");
    admin.sees("lyon", "Down", "cannot connect to the peer");
  }

  private static void endTheViewing(Browser admin) throws Exception {
    admin.open("/viewings.xhtml");
    admin.press(By.linkText("videos/clip.mp4"));
    admin.sees("a test's player", "Origin videos", "no peer offers it");
    admin.inspect("viewing");
    admin.press("viewing:end");
    admin.press("sure:yes");
    admin.sees("not under way");
  }

  private static void lowerTheDiskLimit(Browser admin, Node node) throws Exception {
    assertThat(cachedBytes(node)).isGreaterThan(1_000_000);
    admin.open("/policies.xhtml");
    admin.type("policy:cacheBytes", "1 MB");
    admin.press("policy:apply");
    admin.sees("Cache size: from 10 GB to 1 MB", "are deleted at once");
    admin.press("sure:yes");
    await().atMost(Duration.ofMinutes(1)).until(() -> cachedBytes(node) <= 1_000_000);
    admin.open("/");
    admin.sees("of 1.0 MB");
  }

  private static void pinAndPurge(Browser admin, Node node) throws Exception {
    admin.press(By.linkText("videos/clip.mp4"));
    admin.press("title:pin");
    admin.sees("Pinned");
    assertThat(cachedBytes(node)).isPositive();
    admin.press("title:purge");
    admin.press("sure:yes");
    admin.sees("Purged");
    admin.finds(".map path.held[d^=M]", 0);
    assertThat(cachedBytes(node)).isZero();
    await()
        .until(
            () ->
                node.api()
                    .get("/api/v1/catalog?search=clip&sort=-size")
                    .body()
                    .contains("\"cachedBytes\":0"));
  }

  /** As Excel saves Unicode text. */
  private static void uploadAList(Browser admin, Path folder) throws Exception {
    Path list = folder.resolve("list.csv");
    Files.writeString(list, "origin;path\r\nlibrary;sample.mp4\r\n;\r\nnowhere;é.mp4\r\n", UTF_16);
    admin.open("/preloads.xhtml");
    admin.type("bulk:file", list.toString());
    admin.press("bulk:order");
    admin.sees("is taken", "library/sample.mp4", "nowhere");
  }

  private static void evictAPreloadedTitle(Browser admin, Node node) throws Exception {
    node.api().send("PATCH", "/api/v1/policy", "{\"cacheBytes\":null}");
    String order = "{\"origin\":\"videos\",\"path\":\"clip.mp4\",\"seconds\":8,\"pin\":true}";
    String id = node.api().send("POST", "/api/v1/preloads", order).json().getString("id");
    admin.seesRow("/preloads.xhtml", "videos/clip.mp4", "100%", "Done");
    admin.open("/policies.xhtml");
    admin.type("policy:cacheBytes", "1 MB" + Keys.ENTER);
    admin.sees("that pinned titles hold");
    assertThat(admin.driver().findElement(By.id("policy:cacheBytes-error")).getText())
        .containsPattern("below the [\\d.]{1,4} MB");
    node.api().send("DELETE", "/api/v1/titles/" + id + "/pin", "");
    admin.press("policy:apply");
    admin.press("sure:yes");
    admin.sees("Applied");
    assertThat(admin.seesRow("/preloads.xhtml", "videos/clip.mp4", "Incomplete", "evicted"))
        .doesNotContain("100%");
  }

  private static long cachedBytes(Node node) throws Exception {
    return node.api().get("/api/v1/cache").json().getJsonNumber("cachedBytes").longValue();
  }
}
