package org.lamina.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;

/** The TCP addresses on which a node's processes listen, as {@code ss} tells. */
final class Listeners {
  private Listeners() {}

  static List<String> of(Node node) throws IOException {
    return of(node.processes());
  }

  static List<String> of(List<ProcessHandle> processes) throws IOException {
    List<String> owners = processes.stream().map(p -> "pid=" + p.pid() + ",").toList();
    try (var table = new ProcessBuilder("ss", "-Hltnp").start().getInputStream()) {
      return new String(table.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> owners.stream().anyMatch(line::contains))
          .map(line -> line.split("\\s+", -1)[3].replaceAll("\\[::ffff:(.*)]", "$1"))
          .toList();
    }
  }
}
