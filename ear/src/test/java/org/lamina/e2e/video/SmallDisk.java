package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.lamina.e2e.Node;

/** A tmpfs on the empty cache folder of a node, where this user may mount one. */
final class SmallDisk {
  private static final String CLIP = "lecture.mp4";
  private static final int BYTES = 32 << 20;

  private final Path cache;
  private boolean mounted;

  SmallDisk(Node node) throws IOException, InterruptedException {
    cache = node.home().resolve("cache");
    mounted = run("mount", "-t", "tmpfs", "-o", "mode=700,size=" + BYTES, "tmpfs", "" + cache);
    Runtime.getRuntime().addShutdownHook(new Thread(this::unmount));
  }

  /** It fills up in the middle of a viewing's fill. Only the end of this needs PostgreSQL. */
  void story(Site site) throws Exception {
    assumeTrue(mounted, "this user may not mount a tmpfs");
    Recording original = StockOrigin.recording(CLIP);
    Path filler = cache.resolve("filler");
    try (Player player = new Player(site.url(CLIP))) {
      player.play("npt=0-").until(3);
      assertThatThrownBy(() -> Files.write(filler, new byte[BYTES]))
          .isInstanceOf(IOException.class);
      player.toEnd().assertSameAs(original);
      await().atMost(Duration.ofMinutes(1)).until(() -> site.node.log().contains("cannot store"));
      Player.playWhole(site.url(CLIP)).assertSameAs(original);
      site.awaitIdle();
    } finally {
      Files.deleteIfExists(filler);
    }

    Player.playWhole(site.url(CLIP)).assertSameAs(original);
    await()
        .atMost(Duration.ofMinutes(3))
        .pollInterval(Duration.ofSeconds(1))
        .ignoreExceptions()
        .untilAsserted(
            () -> {
              assertThat(site.cachedBytes(CLIP)).isGreaterThan(original.bytes());
              assertThat(site.listedBytes()).isEqualTo(site.diskBytes());
            });
    site.awaitIdle();
    site.link.setDown(true);
    Player.playWhole(site.url(CLIP)).assertSameAs(original);
  }

  /** At once, though the node may still have files of it mapped. */
  synchronized void unmount() {
    try {
      mounted = mounted && !run("umount", "--lazy", "" + cache);
    } catch (IOException | InterruptedException failure) {
      throw new AssertionError("cannot unmount " + cache, failure);
    }
    assertThat(mounted).as("%s is still mounted", cache).isFalse();
  }

  private static boolean run(String... command) throws IOException, InterruptedException {
    return new ProcessBuilder(List.of(command)).start().waitFor() == 0;
  }
}
