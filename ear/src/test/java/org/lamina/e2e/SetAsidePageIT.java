package org.lamina.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;

/** The console shows what is set aside with its cause, and deletes it only when told twice. */
class SetAsidePageIT {
  @Test
  void anOldVersionIsShownUntilItIsDeleted(@TempDir Path clips) throws Exception {
    Node node = Node.shared();
    try (var origin = new ClipOrigin(clips, 3, "160x90")) {
      node.api().putOrigin("aside", origin.url());
      String id =
          node.api()
              .send(
                  "POST",
                  "/api/v1/preloads",
                  "{\"origin\":\"aside\",\"path\":\"clip.mp4\",\"pin\":true}")
              .json()
              .getString("id");
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> node.api().get("/api/v1/preloads/" + id).body().contains("\"done\""));
      node.api().putOrigin("aside", origin.url() + "gone");
      Browser.asAdmin(
          node,
          admin -> {
            admin.open("/title.xhtml?id=" + id);
            admin.sees("was set aside", "another URL");
            admin.open("/titles.xhtml");
            admin.sees("aside/clip.mp4", "its origin has been given another URL");
            admin.press(By.linkText("set aside"));
            admin.sees("Old versions", "aside/clip.mp4", "another URL");
            admin.inspect("set-aside");

            admin.press(
                By.cssSelector("button[aria-label='Delete the old version of aside/clip.mp4']"));
            admin.finds("dialog[open]", 1);
            assertThat(node.api().get("/api/v1/set-aside").body()).contains(id);
            admin.press("sure:yes");
            admin.sees("Deleted");
          });
      assertThat(node.api().get("/api/v1/set-aside").body()).doesNotContain(id);
    }
  }
}
