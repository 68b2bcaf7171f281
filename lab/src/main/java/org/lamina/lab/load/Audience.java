package org.lamina.lab.load;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Independent viewers, served on the caller's thread while it is in one of the {@code play}
 * methods. Time that the caller spends between those calls makes frames late.
 */
public final class Audience implements Closeable {
  private static final long MAX_WAIT_MILLIS = 10;
  private static final Duration UDP_NAP = Duration.ofMillis(5);
  private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(250);
  private static final long FEEDBACK_NANOS = TimeUnit.MILLISECONDS.toNanos(25);

  private final List<Visit> visits;
  private final Transport transport;
  private final Sockets sockets;
  private final List<LoadViewer> viewers = new ArrayList<>();
  private final long startNanos = System.nanoTime();

  public Audience(List<Visit> visits, Transport transport) throws IOException {
    this.visits = visits.stream().sorted(Comparator.comparing(Visit::arrival)).toList();
    this.transport = transport;
    sockets = new Sockets();
  }

  /** Plays until every viewer has media or has failed, and returns the faults. */
  public Map<String, Long> playUntilAllStarted(Duration limit) throws IOException {
    play(limit, () -> all(viewer -> viewer.playing() || viewer.ended() || viewer.failed()));
    return faults();
  }

  /** Plays until every viewer's title has ended or it has failed, and returns the faults. */
  public Map<String, Long> playToTheEnd(Duration limit) throws IOException {
    play(limit, () -> all(viewer -> viewer.ended() || viewer.failed()));
    return count(LoadViewer::whyNotEnded);
  }

  public void playFor(Duration time) throws IOException {
    play(time, () -> false);
  }

  /** All that has been received since the start. */
  public Tally tally() {
    return viewers.stream().map(LoadViewer::tally).reduce(Tally.NONE, Tally::plus);
  }

  /** The viewers that are not playing now, counted by cause. */
  public Map<String, Long> faults() {
    return count(LoadViewer::whyNotPlaying);
  }

  @Override
  public void close() throws IOException {
    viewers.forEach(LoadViewer::leave);
    sockets.close();
  }

  private void play(Duration limit, BooleanSupplier done) throws IOException {
    long now = System.nanoTime();
    long end = now + limit.toNanos();
    long lastTick = now;
    long lastFeedback = now;
    while (now - end < 0) {
      admit(now);
      if (transport == Transport.UDP) {
        sockets.serveAfter(UDP_NAP);
      } else {
        sockets.serve(MAX_WAIT_MILLIS);
      }
      now = System.nanoTime();
      if (transport == Transport.UDP_FEEDBACK && now - lastFeedback >= FEEDBACK_NANOS) {
        lastFeedback = now;
        for (LoadViewer viewer : viewers) {
          viewer.report(now);
        }
      }
      if (now - lastTick >= TICK_NANOS) {
        lastTick = now;
        for (LoadViewer viewer : viewers) {
          viewer.tick(now);
        }
        if (done.getAsBoolean()) {
          return;
        }
      }
    }
  }

  private void admit(long nowNanos) throws IOException {
    while (viewers.size() < visits.size()
        && visits.get(viewers.size()).arrival().toNanos() <= nowNanos - startNanos) {
      viewers.add(new LoadViewer(visits.get(viewers.size()), transport, sockets));
    }
  }

  private boolean all(Predicate<LoadViewer> condition) {
    return viewers.size() == visits.size() && viewers.stream().allMatch(condition);
  }

  private Map<String, Long> count(Function<LoadViewer, Optional<String>> cause) {
    return viewers.stream()
        .flatMap(viewer -> cause.apply(viewer).stream())
        .collect(Collectors.groupingBy(text -> text, TreeMap::new, Collectors.counting()));
  }
}
