package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A source with no end. */
class LiveIT {
  @Test
  void viewersShareOneSessionAndANewOneStartsAtTheLastKeyFrame() throws Exception {
    try (Recorder camera = new Recorder().recorded(0, 600);
        Site site = RecordingsIT.site(camera, ",\"maxSessions\":1")) {
      camera.range = "npt=now-";
      try (Player second = join(camera, site)) {
        List<Integer> got = camera.numbers(second.until(7));
        assertThat(got.get(0)).isGreaterThanOrEqualTo(3 * Recorder.RATE);
        assertThat(got.get(0) % Recorder.RATE).as("a key frame").isZero();
        assertThat(got)
            .isEqualTo(IntStream.range(0, got.size()).mapToObj(i -> got.get(0) + i).toList());
      }
      assertThat(camera.asked("PLAY")).hasSize(1);
      site.awaitIdle();
    }
  }

  /** A viewer that comes 3.4 s after the first, which then leaves. */
  private static Player join(Recorder camera, Site site) throws IOException {
    try (Player first = new Player(site.url("cam"))) {
      first.play("npt=0-").until(3.4);
      int described = camera.asked("DESCRIBE").size();
      Player second = new Player(site.url("cam")).play("npt=0-");
      assertThat(camera.asked("DESCRIBE")).hasSize(described);
      return second;
    }
  }
}
