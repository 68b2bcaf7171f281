package org.lamina.lab.endurance;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;
import org.lamina.lab.load.Crowd;
import org.lamina.lab.load.Remote;
import org.lamina.lab.rig.Node;

/** The churn's visitors: every carriage, with every way of watching and of leaving. */
final class Habits implements Crowd.Visitor {
  private enum Watching {
    PLAIN,
    SEEK,
    PAUSE,
    FORWARD,
    BACKWARD,
    LIVE,
    SETUP_ONLY
  }

  private enum Leaving {
    TEARDOWN,
    HANG_UP,
    RESET,
    NEVER_READING,
    NEVER_ASKING
  }

  /** Longer than the node bears with a silent viewing or connection. */
  private static final Duration SILENCE = Duration.ofSeconds(130);

  private final Node node;
  private final Map<String, Integer> done = new ConcurrentSkipListMap<>();

  Habits(Node node) {
    this.node = node;
    Stream.<Enum<?>[]>of(Remote.Carriage.values(), Watching.values(), Leaving.values())
        .flatMap(Stream::of)
        .forEach(habit -> done.put(habit.name(), 0));
  }

  /** How many visits with each habit went as planned. */
  Map<String, Integer> done() {
    return done;
  }

  /** Of those visits, the ones that had a session. */
  int viewings() {
    return Stream.of(Watching.values()).mapToInt(way -> done.getOrDefault(way.name(), 0)).sum();
  }

  @Override
  public void visit(Random random, Crowd crowd) throws IOException, InterruptedException {
    Remote.Carriage carriage = any(Remote.Carriage.values(), random);
    Watching watching = any(Watching.values(), random);
    // The silent stay for minutes, so they are fewer.
    Leaving leaving =
        random.nextInt(3) == 0
            ? any(Leaving.values(), random)
            : Leaving.values()[random.nextInt(3)];
    URI title = watching == Watching.LIVE ? Stage.live(node) : Stage.title(node, random);
    try (var remote = new Remote(title, "viewer-" + UUID.randomUUID(), carriage)) {
      remote.connect();
      if (leaving != Leaving.NEVER_ASKING) {
        remote.setUp();
        watch(remote, watching, random);
      }
      switch (leaving) {
        case TEARDOWN -> remote.press("TEARDOWN");
        case HANG_UP -> {}
        case RESET -> remote.resetOnClose();
        case NEVER_READING, NEVER_ASKING -> crowd.linger(SILENCE);
      }
    } catch (IOException e) {
      throw new IOException(watching + ": " + e.getMessage(), e);
    }
    count(carriage);
    count(leaving);
    if (leaving != Leaving.NEVER_ASKING) {
      count(watching);
    }
  }

  private static void watch(Remote remote, Watching watching, Random random) throws IOException {
    switch (watching) {
      case PLAIN -> play(remote, random, somewhere(random));
      case SEEK -> {
        play(remote, random, somewhere(random));
        play(remote, random, somewhere(random));
      }
      case PAUSE -> {
        play(remote, random, somewhere(random));
        remote.press("PAUSE");
        remote.idle(Duration.ofMillis(random.nextInt(2000)));
        if (random.nextBoolean()) {
          play(remote, random);
        }
      }
      case FORWARD -> play(remote, random, somewhere(random), "Scale: 8");
      case BACKWARD ->
          play(remote, random, "Range: npt=" + (Stage.TITLE_SECONDS - 2) + "-", "Scale: -8");
      case LIVE -> play(remote, random);
      case SETUP_ONLY -> {}
    }
  }

  private static void play(Remote remote, Random random, String... headers) throws IOException {
    remote.press("PLAY", headers);
    remote.watch(Duration.ofMillis(random.nextInt(6000)));
  }

  private static String somewhere(Random random) {
    return "Range: npt=" + random.nextInt(Stage.TITLE_SECONDS - 12) + "-";
  }

  private void count(Enum<?> habit) {
    done.merge(habit.name(), 1, Integer::sum);
  }

  private static <T> T any(T[] choices, Random random) {
    return choices[random.nextInt(choices.length)];
  }
}
