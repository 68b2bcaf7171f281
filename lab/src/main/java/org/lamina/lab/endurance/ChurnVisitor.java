package org.lamina.lab.endurance;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;
import org.lamina.lab.load.RandomVisitors;
import org.lamina.lab.load.ScriptedViewer;
import org.lamina.lab.rig.Node;

/** The churn's visitors: every transport, with every way of watching and of leaving. */
final class ChurnVisitor implements RandomVisitors.Visitor {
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

  /** Longer than the node's timeouts for a silent viewing or connection. */
  private static final Duration SILENCE = Duration.ofSeconds(130);

  private final Node node;
  private final Map<String, Integer> done = new ConcurrentSkipListMap<>();

  ChurnVisitor(Node node) {
    this.node = node;
    Stream.<Enum<?>[]>of(ScriptedViewer.Delivery.values(), Watching.values(), Leaving.values())
        .flatMap(Stream::of)
        .forEach(habit -> done.put(habit.name(), 0));
  }

  /** How many visits with each habit went as planned. */
  Map<String, Integer> done() {
    return done;
  }

  /** How many of the successful visits had a session. */
  int viewings() {
    return Stream.of(Watching.values()).mapToInt(way -> done.getOrDefault(way.name(), 0)).sum();
  }

  @Override
  public void visit(Random random, RandomVisitors visitors)
      throws IOException, InterruptedException {
    ScriptedViewer.Delivery delivery = any(ScriptedViewer.Delivery.values(), random);
    Watching watching = any(Watching.values(), random);
    // Visitors who fall silent stay for minutes, so there are fewer of them.
    Leaving leaving =
        random.nextInt(3) == 0
            ? any(Leaving.values(), random)
            : Leaving.values()[random.nextInt(3)];
    URI title =
        watching == Watching.LIVE ? EnduranceRig.live(node) : EnduranceRig.title(node, random);
    try (var viewer = new ScriptedViewer(title, "viewer-" + UUID.randomUUID(), delivery)) {
      viewer.connect();
      if (leaving != Leaving.NEVER_ASKING) {
        viewer.setUp();
        watch(viewer, watching, random);
      }
      switch (leaving) {
        case TEARDOWN -> viewer.request("TEARDOWN");
        case HANG_UP -> {}
        case RESET -> viewer.resetOnClose();
        case NEVER_READING, NEVER_ASKING -> visitors.linger(SILENCE);
      }
    } catch (IOException e) {
      throw new IOException(watching + ": " + e.getMessage(), e);
    }
    count(delivery);
    count(leaving);
    if (leaving != Leaving.NEVER_ASKING) {
      count(watching);
    }
  }

  private static void watch(ScriptedViewer viewer, Watching watching, Random random)
      throws IOException {
    switch (watching) {
      case PLAIN -> play(viewer, random, somewhere(random));
      case SEEK -> {
        play(viewer, random, somewhere(random));
        play(viewer, random, somewhere(random));
      }
      case PAUSE -> {
        play(viewer, random, somewhere(random));
        viewer.request("PAUSE");
        viewer.idle(Duration.ofMillis(random.nextInt(2000)));
        if (random.nextBoolean()) {
          play(viewer, random);
        }
      }
      case FORWARD -> play(viewer, random, somewhere(random), "Scale: 8");
      case BACKWARD ->
          play(viewer, random, "Range: npt=" + (EnduranceRig.TITLE_SECONDS - 2) + "-", "Scale: -8");
      case LIVE -> play(viewer, random);
      case SETUP_ONLY -> {}
    }
  }

  private static void play(ScriptedViewer viewer, Random random, String... headers)
      throws IOException {
    viewer.request("PLAY", headers);
    viewer.watch(Duration.ofMillis(random.nextInt(6000)));
  }

  private static String somewhere(Random random) {
    return "Range: npt=" + random.nextInt(EnduranceRig.TITLE_SECONDS - 12) + "-";
  }

  private void count(Enum<?> habit) {
    done.merge(habit.name(), 1, Integer::sum);
  }

  private static <T> T any(T[] choices, Random random) {
    return choices[random.nextInt(choices.length)];
  }
}
