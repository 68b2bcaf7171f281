package org.lamina.lab.console;

import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * A download of all viewings.
 *
 * @param heap what each garbage collection during it left of the server's heap, in MiB
 */
record Export(long rows, long bytes, Duration took, List<Integer> heap) {
  private static final Pattern COLLECTION = Pattern.compile("Pause (?:Young|Full).*M->(\\d+)M");

  static Export run(ConsoleClient client, Path gcLog) throws IOException, InterruptedException {
    int earlier = heap(gcLog).size();
    long start = System.nanoTime();
    long lines = 0;
    long bytes = 0;
    byte[] buffer = new byte[1 << 16];
    try (InputStream body =
        client.get("/api/v1/reports/viewings.csv", BodyHandlers.ofInputStream()).body()) {
      for (int length = body.read(buffer); length >= 0; length = body.read(buffer)) {
        bytes += length;
        for (int at = 0; at < length; at++) {
          lines += buffer[at] == '\n' ? 1 : 0;
        }
      }
    }
    Duration took = Duration.ofNanos(System.nanoTime() - start);
    return new Export(lines - 1, bytes, took, heap(gcLog).stream().skip(earlier).toList());
  }

  String inWords() {
    String size =
        String.format(
            Locale.ROOT,
            "Exported %,d viewings, %,d MB, in %d s.",
            rows,
            bytes / 1_000_000,
            took.toSeconds());
    return heap.isEmpty()
        ? size + " It needed no garbage collection."
        : String.format(
            Locale.ROOT,
            "%s Heap after each of %d collections: %d MiB at the first, %d at the last, %d at most.",
            size,
            heap.size(),
            heap.get(0),
            heap.get(heap.size() - 1),
            Collections.max(heap));
  }

  private static List<Integer> heap(Path gcLog) throws IOException {
    return COLLECTION
        .matcher(Files.readString(gcLog))
        .results()
        .map(line -> Integer.valueOf(line.group(1)))
        .toList();
  }
}
