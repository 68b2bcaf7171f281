package org.lamina.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DomainTest {
  @TempDir Path folder;

  @Test
  void aCollectorOfTheUsersTakesThePlaceOfTheDefault() throws IOException {
    assertThat(collectors("-Xmx2g")).containsExactly("\"-XX:+UseG1GC\"");
    assertThat(collectors("-XX:+UseZGC")).containsExactly("\"-XX:+UseZGC\"");
  }

  private List<String> collectors(String option) throws IOException {
    new Domain(folder, folder.resolve("payara"), null).command(List.of(option));
    return Files.readAllLines(folder.resolve("launcher/jvm.options")).stream()
        .filter(line -> line.matches(".*\\+Use\\w+GC.*"))
        .toList();
  }
}
