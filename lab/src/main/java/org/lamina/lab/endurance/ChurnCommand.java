package org.lamina.lab.endurance;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.lamina.lab.load.RandomVisitors;
import org.lamina.lab.load.ScriptedViewer;
import org.lamina.lab.rig.Node;
import org.lamina.lab.rig.ResourceUse;
import org.lamina.lab.rig.Workspace;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code lamina bench churn}. */
@Command(
    name = "churn",
    sortOptions = false,
    description = {
      "Lets viewers of every habit come and go, and compares the idle node before and after.",
      "Ends with status 1 if heap, direct memory, mappings, descriptors or threads have leaked."
    })
public final class ChurnCommand implements Callable<Integer> {
  private static final double ARRIVALS_A_SECOND = 3;
  private static final Duration SETTLING = Duration.ofMinutes(4);
  private static final String CONNECTION =
      "org.lamina.adapter.delivery.rtsp.session.ViewerConnection";

  /**
   * Netty's leak detection, since a buffer that is lost inside one of the pool's chunks would show
   * in no total.
   */
  private static final String TRACK_BUFFERS =
      " -Dio.netty.leakDetection.level=paranoid -Dio.netty.leakDetection.targetRecords=0";

  @Option(names = "--minutes", paramLabel = "N", description = "Of churn (${DEFAULT-VALUE}).")
  int minutes = 20;

  @Option(
      names = "--warm-up",
      paramLabel = "N",
      description = "Minutes of churn before the first count (${DEFAULT-VALUE}).")
  int warmUp = 3;

  @Option(names = "--seed", paramLabel = "N", description = "Of the viewers' choices (random).")
  long seed = new Random().nextInt(1_000_000);

  @Option(
      names = "--keep",
      description = "Keep the run's folder, with the node's home and the histograms.")
  boolean keep;

  private final List<String> faults = new ArrayList<>();

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (minutes < 1 || warmUp < 1) {
      throw new IOException("--minutes and --warm-up must be at least 1");
    }
    System.out.println("seed: " + seed);
    try (Workspace workspace = Workspace.open(keep)) {
      EnduranceRig rig = EnduranceRig.build(workspace);
      Node node = rig.start(ResourceUse.JAVA_OPTIONS + TRACK_BUFFERS);
      rig.configure(node);
      churn(node, warmUp, ~seed);
      ResourceUse before = ResourceUse.take(node.server(), workspace);
      int viewings = churn(node, minutes, seed);
      var growth = new Growth(before, ResourceUse.take(node.server(), workspace), viewings);
      System.out.print(growth.table().aligned());
      faults.addAll(growth.leaks());
      leakOnPurpose(node, workspace, growth);
      findLostBuffers(workspace.home());
      faults.addAll(rig.checkLoad());
      return Verdict.announce(
          faults, viewings + " viewings in " + minutes + " minutes leaked nothing");
    }
  }

  /** Returns the number of viewings, once the node is idle again. */
  private int churn(Node node, int length, long choices) throws IOException, InterruptedException {
    var visitor = new ChurnVisitor(node);
    var visitors = new RandomVisitors(ARRIVALS_A_SECOND, choices, visitor);
    try (visitors) {
      node.launcher().runFor(Duration.ofMinutes(length));
    }
    System.out.println(
        visitor.viewings() + " viewings in " + length + " minutes: " + visitor.done());
    System.out.println("failed visits: " + visitors.faults());
    visitor
        .done()
        .forEach(
            (habit, count) -> {
              if (count == 0) {
                faults.add("no visit succeeded with " + habit);
              }
            });
    faults.addAll(Verdict.settled(node, SETTLING, () -> leftovers(node)));
    return visitor.viewings();
  }

  private static List<String> leftovers(Node node) throws IOException {
    long open = SeenViewings.count(node.home(), "ended_at is null").size();
    long mapped = ResourceUse.mappedSegments(node.server());
    return open + mapped == 0
        ? List.of()
        : List.of(
            "with no viewer left, %s viewings stay open and %s segment files mapped"
                .formatted(open, mapped));
  }

  /**
   * Makes the node hold a descriptor and an object for each viewing, or fewer, which the check must
   * notice. The requests also make Netty report the buffers that the last collection found.
   */
  private void leakOnPurpose(Node node, Workspace workspace, Growth real)
      throws IOException, InterruptedException {
    List<ScriptedViewer> held = new ArrayList<>();
    try {
      while (held.size() < Math.min(real.viewings(), 2 * Growth.MOST_OBJECTS)) {
        var viewer =
            new ScriptedViewer(EnduranceRig.live(node), "control", ScriptedViewer.Delivery.TCP);
        held.add(viewer);
        viewer.connect();
        viewer.request("OPTIONS");
      }
      var control =
          new Growth(real.before(), ResourceUse.take(node.server(), workspace), real.viewings());
      System.out.printf(
          "control: %d connections held open show as %d descriptors and %d objects of one class%n",
          held.size(), control.of(ResourceUse.Resource.DESCRIPTORS), control.of(CONNECTION));
      if (!control.leaks(ResourceUse.Resource.DESCRIPTORS) || !control.leaks(CONNECTION)) {
        faults.add("the check missed a leak that was made on purpose");
      }
    } finally {
      for (ScriptedViewer viewer : held) {
        viewer.close();
      }
    }
  }

  private void findLostBuffers(Path home) throws IOException {
    try (Stream<Path> logs = Files.list(home.resolve("logs"))) {
      for (Path log : logs.toList()) {
        if (new String(Files.readAllBytes(log), UTF_8).contains("LEAK: ")) {
          faults.add(
              "Netty reports a buffer that was never released, in logs/" + log.getFileName());
        }
      }
    }
  }
}
