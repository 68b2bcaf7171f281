package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.lamina.e2e.Node;

/** What can befall a segment file. */
enum Damage {
  /** A mapping reads as zeros to the end of its last page. */
  CUT_BY_A_FEW_BYTES,
  /** To read the mapping raises SIGBUS. */
  CUT_TO_NOTHING,
  FLIPPED,
  DELETED;

  private static final String CLIP = "lecture.mp4";
  private static final int PICTURES_IN_A_BLOCK = 60;

  /**
   * It befalls the block that a viewing is in, one that it has left mapped, and one ahead. That
   * viewing may be ended; the next gets every frame, and mends the cache.
   */
  void story() throws Exception {
    Recording original = StockOrigin.recording(CLIP);
    try (Site site = Site.neverThin(Node.shared())) {
      Set<Long> sound = playExactly(site);
      site.awaitStored(CLIP);
      site.awaitIdle();
      Path folder = site.folder(CLIP);
      Map<Integer, File> files = new HashMap<>();
      files.put(0, folder.resolve("0-1.seg").toFile());
      files.put(4, folder.resolve("4-0.seg").toFile());

      try (Player player = new Player(site.url(CLIP))) {
        player.play("npt=0-").until(2.2);
        int block = player.pause().recording().video().size() / PICTURES_IN_A_BLOCK;
        files.put(block, folder.resolve(block + "-3.seg").toFile());
        for (File file : files.values()) {
          befall(file);
        }
        try {
          player.resume().toEnd().assertSameAs(original);
        } catch (EOFException ended) {
          assertThat(this).isNotEqualTo(DELETED);
          player.recording().assertPartOf(original);
          String line = ":" + player.localPort() + " viewing of " + site.name;
          await()
              .atMost(Duration.ofMinutes(1))
              .until(() -> site.node.log().contains(line + "/" + CLIP + " ended: a segment file"));
        }
        assertThat(sound).containsAll(player.payloads());
      }

      assertThat(sound).containsAll(playExactly(site));
      await()
          .atMost(Duration.ofMinutes(2))
          .until(() -> files.values().stream().allMatch(file -> file.lastModified() > 0));
      site.awaitIdle();
      site.link.setDown(true);
      assertThat(sound).containsAll(playExactly(site));
    }
  }

  /** In place, and so in every mapping. What is left of the file has no time of change. */
  private void befall(File file) throws IOException {
    if (this == DELETED) {
      Files.delete(file.toPath());
      return;
    }
    try (var open = new RandomAccessFile(file, "rw")) {
      long nearEnd = open.length() - 40;
      if (this == FLIPPED) {
        open.seek(nearEnd);
        int sound = open.read();
        open.seek(nearEnd);
        open.write(sound ^ 1);
      } else {
        open.setLength(this == CUT_TO_NOTHING ? 0 : nearEnd);
      }
    }
    assertThat(file.setLastModified(0)).isTrue();
  }

  private static Set<Long> playExactly(Site site) throws Exception {
    try (Player player = new Player(site.url(CLIP))) {
      player.play("npt=0-").toEnd().assertSameAs(StockOrigin.recording(CLIP));
      return player.payloads();
    }
  }
}
