package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;

/** Any cut of the layers decodes, in ffmpeg, to pictures of the original. */
class LayersIT {
  /**
   * @param tops the highest layer that each block keeps, by its place in the title
   */
  private record Cut(String clip, String tops) {}

  /** Every constant k below the top, and two runs in which k rises and falls between blocks. */
  private static final List<String> TOPS =
      List.of("000000", "111111", "222222", "031302", "323130");

  @Test
  void layersZeroToKDecodeExactlyAlsoWhenKChangesFromBlockToBlock() throws Exception {
    Together.forEach(Clips.ALL, Ffmpeg::ofClip);
    Together.forEach(Clips.ALL, StockOrigin::played);
    Map<Cut, Integer> shown = new ConcurrentHashMap<>();
    Together.forEach(
        Clips.ALL.stream().flatMap(clip -> TOPS.stream().map(tops -> new Cut(clip, tops))).toList(),
        cut -> {
          try (Site site = new Site()) {
            Player.playWhole(site.url(cut.clip()));
            site.awaitIdle();
            site.awaitStored(cut.clip());
            assertThat(site.title(cut.clip()).getJsonArray("layers").getValuesAs(JsonObject.class))
                .filteredOn(layer -> layer.getInt("cachedBytes") > 0)
                .hasSizeGreaterThanOrEqualTo(3);
            site.link.setDown(true);
            deleteAbove(site.folder(cut.clip()), cut.tops());

            Ffmpeg played = Ffmpeg.play(site.url(cut.clip()), "tcp");
            List<String> original = Ffmpeg.ofClip(cut.clip()).pictures();
            assertThat(played.pictures().stream().map(original::indexOf).toList())
                .doesNotContain(-1)
                .doesNotHaveDuplicates()
                .isSorted();
            assertThat(played.audio()).isEqualTo(StockOrigin.played(cut.clip()).audio());
            shown.put(cut, played.pictures().size());
          }
        });
    assertThat(counts(shown, "lecture.mp4")).containsExactly(12, 108, 192);
    assertThat(counts(shown, "camera.mp4")).containsExactly(3, 153, 300);
    for (String clip : Clips.ALL) {
      assertThat(counts(shown, clip)).as(clip).isSorted().doesNotHaveDuplicates().doesNotContain(0);
    }
  }

  private static List<Integer> counts(Map<Cut, Integer> shown, String clip) {
    return TOPS.subList(0, 3).stream().map(tops -> shown.get(new Cut(clip, tops))).toList();
  }

  private static void deleteAbove(Path folder, String tops) throws IOException {
    int place = 0;
    for (int block = 0; block < tops.length(); block++) {
      if (Files.exists(folder.resolve(block + "-0.seg"))) {
        for (int layer = tops.charAt(place++) - '0' + 1; layer < 4; layer++) {
          Files.deleteIfExists(folder.resolve(block + "-" + layer + ".seg"));
        }
      }
    }
  }
}
