package org.lamina.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DomainTest {
  @TempDir Path folder;

  @Test
  void aCollectorOfTheUsersTakesThePlaceOfTheDefault() throws IOException {
    assertThat(collectors("-Xmx2g")).containsExactly("\"-XX:+UseShenandoahGC\"");
    assertThat(collectors("-XX:+UseZGC")).containsExactly("\"-XX:+UseZGC\"");
  }

  @Test
  void whoTunesG1HasIt() throws IOException {
    assertThat(collectors("-XX:MaxGCPauseMillis=50")).containsExactly("\"-XX:+UseG1GC\"");
    assertThat(collectors("-XX:G1HeapRegionSize=4m")).containsExactly("\"-XX:+UseG1GC\"");
  }

  @Test
  void aSmallMachineHasG1UnlessShenandoahIsNamed() {
    long small = 2L << 30;

    assertThat(Collector.fitting(List.of(), small)).isEqualTo(Collector.G1);
    assertThat(Collector.fitting(List.of(), 2 * small)).isEqualTo(Collector.SHENANDOAH);
    assertThat(Collector.fitting(List.of("-XX:+UseShenandoahGC"), small))
        .isEqualTo(Collector.SHENANDOAH);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Shenandoah", "G1", "Serial", "Parallel", "Z"})
  void theJvmStartsWithEachCollector(String name) throws IOException, InterruptedException {
    Files.createDirectories(folder.resolve("launcher"));
    try (var directives = Domain.class.getResourceAsStream("compiler.directives")) {
      Files.copy(directives, folder.resolve("launcher/compiler.directives"));
    }
    List<String> command =
        new Domain(folder, folder.resolve("payara"), null)
            .command(List.of("-XX:+Use" + name + "GC", "-Xlog:gc"))
            .command();

    Process jvm =
        new ProcessBuilder(command.get(0), command.get(1), "-version")
            .redirectErrorStream(true)
            .start();

    assertThat(new String(jvm.getInputStream().readAllBytes(), UTF_8))
        .containsPattern("Using (The )?" + name);
    assertThat(jvm.waitFor()).isZero();
  }

  private List<String> collectors(String option) throws IOException {
    new Domain(folder, folder.resolve("payara"), null).command(List.of(option));
    return Files.readAllLines(folder.resolve("launcher/jvm.options")).stream()
        .filter(line -> line.matches(".*\\+Use\\w+GC.*"))
        .toList();
  }
}
