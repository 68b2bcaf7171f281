package org.lamina.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.Json;
import jakarta.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The quick trials of {@code lamina bench links}, run once and side by side, on nodes in namespaces
 * of their own. Every target must hold, except those that are timings.
 */
class LinksIT {
  private static final Path LOG = Node.DIST.resolveSibling("links.log");

  private static List<JsonObject> outcomes;

  @BeforeAll
  static void runTheTrials(@TempDir Path folder) throws IOException, InterruptedException {
    Path findings = folder.resolve("findings.json");
    // Not through the script, which would wait for the build that runs this test.
    Process lab =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Dlamina.checkout=" + Node.CHECKOUT,
                "-Dlamina.dist=" + Node.DIST,
                "-jar",
                Node.CHECKOUT.resolve("lab/target/lamina-lab.jar").toString(),
                "bench",
                "links",
                "--quick",
                "--trace",
                "--json",
                findings.toString())
            .redirectErrorStream(true)
            .redirectOutput(LOG.toFile())
            .start();
    try {
      assertThat(lab.waitFor(6, TimeUnit.MINUTES)).as("the trials end; see %s", LOG).isTrue();
    } finally {
      lab.destroy();
    }
    assertThat(findings)
        .withFailMessage("the trials did not run:%n%s", Files.readString(LOG))
        .exists();
    try (var reader = Json.createReader(Files.newBufferedReader(findings))) {
      outcomes = reader.readArray().getValuesAs(JsonObject.class);
    }
  }

  @ParameterizedTest(name = "{0}: {1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          tcp      | lecture, cached   | audio packets
          tcp      | lecture, cold     | audio packets
          tcp      | camera, cached    | damaged pictures
          tcp      | camera, cold      | damaged pictures
          udp      | gstreamer         | reports until loss stays under 2%
          udp      | ffmpeg            | reports until loss stays under 2%
          udp      | lab with RFC 8888 | reports until loss stays under 2%
          fairness | adaptation true   | share of the fair 400 kbit/s
          loss     | asking            | video frames whole
          loss     | not asking        | packets lost on the link
          prefetch | camera, window    | viewer 2: their share
          budget   | one link          | payload on the link, of 4000 kbit/s
          """)
  void theCountsAndRatiosMeetTheirTargets(String experiment, String trial, String mainFigure) {
    JsonObject outcome =
        outcomes.stream()
            .filter(each -> each.getString("experiment").equals(experiment))
            .filter(each -> each.getString("trial").equals(trial))
            .findFirst()
            .orElseThrow();
    List<JsonObject> judged =
        outcome.getJsonArray("findings").getValuesAs(JsonObject.class).stream()
            .filter(
                finding -> !finding.getString("target").isEmpty() && !finding.getBoolean("timed"))
            .toList();

    assertThat(outcome.getString("fault")).as("the trial's fault").isEmpty();
    assertThat(judged).extracting(finding -> finding.getString("what")).contains(mainFigure);
    assertThat(judged.stream().filter(finding -> !finding.getBoolean("holds")))
        .as("missed targets, with this trace:%n%s", outcome.getString("trace"))
        .isEmpty();
  }
}
