package org.lamina.lab.load;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** One viewer with feedback as a process of its own, which another network namespace can hold. */
public final class LoneViewer {
  private LoneViewer() {}

  /** Plays the title at the one argument to its end. */
  public static void main(String[] args) throws IOException {
    Visit visit = new Visit(URI.create(args[0]), Duration.ZERO, Duration.ZERO);
    Map<String, Long> faults;
    try (Audience audience = new Audience(List.of(visit), Transport.UDP_FEEDBACK)) {
      faults = audience.playToTheEnd(Duration.ofHours(1));
    }
    faults.keySet().forEach(System.err::println);
    System.exit(faults.isEmpty() ? 0 : 1);
  }
}
