package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.lamina.e2e.Node;

/** Titles that change at their origin, or are said to. */
class FreshnessIT {
  private static final String NO_CACHE = "Cache-Control: no-cache\r\n";
  private static final String MODIFIED = "Last-Modified: Wed, 01 Jan 2020 08:00:0%d GMT\r\n";

  @TestFactory
  List<DynamicTest> freshness() throws IOException {
    Node.shared();
    return new Stories()
        .add(
            "no-cache is revalidated and not fetched again",
            () -> cached(NO_CACHE, "", FreshnessIT::revalidated))
        .add(
            "an administrator's lifetime overrides it",
            () -> cached(NO_CACHE, ",\"lifetimeSeconds\":3600", FreshnessIT::notAsked))
        .add(
            "max-age holds",
            () ->
                cached("Cache-Control: max-age=3600\r\nExpires: 0\r\n", "", FreshnessIT::notAsked))
        .add(
            "a new Last-Modified drops the title",
            () -> cached("Expires: 0\r\n" + MODIFIED.formatted(0), "", FreshnessIT::modified))
        .add(
            "other frames drop it too",
            () -> cached("", ",\"lifetimeSeconds\":0", FreshnessIT::replaced))
        .add("so does a 404", () -> cached(NO_CACHE, "", FreshnessIT::gone))
        .add(
            "with the origin down, it is served",
            () -> cached("Expires: 0\r\n", "", FreshnessIT::down))
        .tests();
  }

  private interface Sequel {
    void run(Recorder recorder, Site site) throws Exception;
  }

  private static void cached(String headers, String fields, Sequel sequel) throws Exception {
    try (Recorder recorder = new Recorder();
        Site site = RecordingsIT.site(recorder, fields)) {
      recorder.headers = headers;
      playsThePresentEdition(recorder, site);
      await().atMost(Duration.ofMinutes(1)).until(() -> site.listedUntil("cam") == 6);
      site.awaitIdle();
      recorder.requests.clear();
      sequel.run(recorder, site);
    }
  }

  private static void revalidated(Recorder recorder, Site site) throws Exception {
    String edition = site.folder("cam").toString();
    playsThePresentEdition(recorder, site);
    assertThat(recorder.asked("PLAY")).as("the look at one key frame").hasSize(1);
    recorder.requests.clear();
    playsThePresentEdition(recorder, site);
    assertThat(recorder.requests)
        .extracting(Recorder.Request::method)
        .containsExactly("OPTIONS", "DESCRIBE");
    assertThat(site.folder("cam")).hasToString(edition);
  }

  private static void notAsked(Recorder recorder, Site site) throws Exception {
    playsThePresentEdition(recorder, site);
    assertThat(recorder.requests).isEmpty();
  }

  private static void modified(Recorder recorder, Site site) throws Exception {
    assertThat(site.query("select validator from title where origin = ?", site.name))
        .isEqualTo("2020-01-01T08:00:00Z");
    recorder.headers = MODIFIED.formatted(1);
    replaced(recorder, site);
  }

  private static void replaced(Recorder recorder, Site site) throws Exception {
    recorder.edition = 1;
    playsThePresentEdition(recorder, site);
  }

  private static void gone(Recorder recorder, Site site) throws Exception {
    recorder.interfere = request -> "404 Not Found";
    try (Wire wire = new Wire(site.node.rtspPort())) {
      assertThat(wire.ask("DESCRIBE", site.url("cam")).status()).isEqualTo(404);
    }
    assertThat(site.cachedBytes("cam")).isZero();
  }

  private static void down(Recorder recorder, Site site) throws Exception {
    site.link.setDown(true);
    playsThePresentEdition(recorder, site);
  }

  private static void playsThePresentEdition(Recorder recorder, Site site) throws IOException {
    assertThat(recorder.numbers(Player.playWhole(site.url("cam"))))
        .isEqualTo(recorder.pictures(0, 6));
  }
}
