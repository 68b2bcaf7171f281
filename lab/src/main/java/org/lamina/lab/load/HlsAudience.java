package org.lamina.lab.load;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Viewers of HLS, all on the caller's thread. */
public final class HlsAudience implements Closeable {
  private static final Duration NAP = Duration.ofMillis(5);

  private final Sockets sockets = new Sockets();
  private final List<HlsViewer> viewers;

  /** Each visit's title is the address of a multivariant playlist. */
  public HlsAudience(List<Visit> visits) throws IOException {
    long start = System.nanoTime();
    viewers = visits.stream().map(visit -> new HlsViewer(visit, sockets, start)).toList();
  }

  public void playFor(Duration time) throws IOException {
    long end = System.nanoTime() + time.toNanos();
    while (System.nanoTime() - end < 0) {
      sockets.serveAfter(NAP);
      long now = System.nanoTime();
      viewers.forEach(viewer -> viewer.tick(now));
    }
  }

  /** Received so far, headers included. */
  public long bytes() {
    return viewers.stream().mapToLong(HlsViewer::bytes).sum();
  }

  public int stalls() {
    return viewers.stream().mapToInt(HlsViewer::stalls).sum();
  }

  /** The viewers that are not playing, counted by cause. */
  public Map<String, Long> faults() {
    return viewers.stream()
        .flatMap(viewer -> viewer.fault().stream())
        .collect(Collectors.groupingBy(cause -> cause, TreeMap::new, Collectors.counting()));
  }

  @Override
  public void close() throws IOException {
    sockets.close();
  }
}
