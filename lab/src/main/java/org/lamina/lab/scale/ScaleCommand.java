package org.lamina.lab.scale;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.figure.Table;
import org.lamina.lab.figure.Timings;
import org.lamina.lab.load.Probe;
import org.lamina.lab.rig.Node;
import org.lamina.lab.rig.NodeDatabase;
import org.lamina.lab.rig.OriginProcess;
import org.lamina.lab.rig.Prerequisites;
import org.lamina.lab.rig.ResourceUse;
import org.lamina.lab.rig.Workspace;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code lamina bench scale}. */
@Command(
    name = "scale",
    description = {
      "Restarts a node with 100,000 segments and with a million, and times seeks in titles of 1 and 10 hours.",
      "It writes a million small files. Ends with status 1 if a target is missed."
    })
public final class ScaleCommand implements Callable<Integer> {
  private static final String ORIGIN = "bench";
  private static final String ENCODE =
      "-f lavfi -i testsrc2=size=64x36:rate=30 -t 6 -pix_fmt yuv420p -c:v libx264 -b:v 20k"
          + " -x264-params keyint=60:scenecut=0:bframes=3:b-adapt=0";
  private static final int TITLES = 14;
  private static final int SEEKS = 3000;

  /** So few that their blocks stay mapped in a long title as in a short one. */
  private static final int PLACES = 300;

  private static final int READY_SECONDS = 45;

  /** Medians of the same work differ by up to this factor from one start to the next. */
  private static final double NOISE = 1.5;

  /** A node after a restart, with its median seeks in milliseconds. */
  private record Restart(long segments, double readySeconds, long heap, List<Double> seeks) {}

  @Option(names = "--keep", description = "Keep the run's folder, with the node's home.")
  boolean keep;

  private @Nullable Node node;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Prerequisites.check();
    try (Workspace workspace = Workspace.open(keep)) {
      cacheOneTitle(workspace);
      var copies = new TitleCopies(workspace.home());
      Restart empty = restart(workspace, 0, List.of());
      long segments = add(copies, 1);
      Restart small = restart(workspace, segments, List.of(1));
      segments += add(copies, 10);
      return Finding.print(judge(empty, small, restart(workspace, segments, List.of(1, 10))))
          ? 0
          : 1;
    }
  }

  private void cacheOneTitle(Workspace workspace) throws IOException, InterruptedException {
    Path clips = Files.createDirectory(workspace.folder().resolve("clips"));
    workspace.encode(clips.resolve("clip.mp4"), ENCODE);
    OriginProcess origin = OriginProcess.start(clips, 0, workspace);
    Node first = start(workspace);
    first.call("PUT", "origins/" + ORIGIN, Map.of("url", origin.base().toString()));
    first.preload(ORIGIN, "clip.mp4");
    first
        .launcher()
        .await(
            "list the title",
            Duration.ofMinutes(1),
            () ->
                Optional.ofNullable(
                    NodeDatabase.numbers(workspace.home(), "select number, 0 from block")
                        .get("1")));
    origin.process().stop();
  }

  private static long add(TitleCopies copies, int hours) throws IOException {
    System.err.println("Adding " + TITLES + " titles of " + hours + " h");
    long segments = 0;
    for (int title = 0; title < TITLES; title++) {
      segments += copies.add(hours + "h-" + title, hours);
    }
    return segments;
  }

  private Restart restart(Workspace workspace, long segments, List<Integer> hours)
      throws IOException, InterruptedException {
    requireNonNull(node).launcher().stop();
    // The files' way to the disk is no part of a restart.
    workspace.run("write the files", "sync", "-f", workspace.folder().toString());
    long begun = System.nanoTime();
    Node started = start(workspace);
    double seconds = (System.nanoTime() - begun) / 1e9;
    long listed =
        NodeDatabase.numbers(
                workspace.home(), "select '', count(*) from segment where path <> 'clip.mp4'")
            .getOrDefault("", 0L);
    if (listed != segments) {
      throw new IOException("the node kept " + listed + " of " + segments + " segments");
    }
    long heap = ResourceUse.take(started.server(), workspace).total(ResourceUse.Resource.HEAP);
    List<Double> seeks = List.of();
    // The first rounds warm the compiler up.
    for (int round = 0; round < 3; round++) {
      seeks = new ArrayList<>();
      for (int length : hours) {
        seeks.add(medianSeek(started, length));
      }
    }
    return new Restart(segments, seconds, heap, seeks);
  }

  private static double medianSeek(Node node, int hours) throws IOException {
    int[] places = new Random(1).ints(PLACES, 3, hours * 3600 - 60).toArray();
    var times = new Timings();
    try (var probe =
        new Probe(node.title("127.0.0.1", ORIGIN + "/" + hours + "h-0"), Duration.ofSeconds(3))) {
      probe.start();
      for (int i = 0; i < SEEKS; i++) {
        times.add(probe.seek(Duration.ofSeconds(places[i % PLACES])));
      }
      probe.leave();
    }
    return times.median();
  }

  private static List<Finding> judge(Restart empty, Restart small, Restart large) {
    List<Finding> findings = new ArrayList<>();
    for (Restart restart : List.of(empty, small, large)) {
      findings.add(
          Finding.figure(
              restart.segments + " segments: ready after, live heap",
              Finding.seconds(restart.readySeconds) + ", " + restart.heap / 1_000_000 + " MB"));
    }
    double data = (double) large.segments / small.segments;
    findings.add(
        growth(
            "heap above the empty node's",
            (double) (large.heap - empty.heap) / (small.heap - empty.heap),
            data));
    findings.add(growth("start-up", large.readySeconds / small.readySeconds, data));
    findings.add(
        Finding.timing(
            "the restart",
            Finding.seconds(large.readySeconds),
            "at most " + READY_SECONDS + " s",
            large.readySeconds <= READY_SECONDS));
    double first = small.seeks.get(0);
    findings.add(
        Finding.figure("a seek in 1 h, in the smaller cache", Table.decimal(first, 2) + " ms"));
    findings.add(growth("a seek in 1 h, in the larger", large.seeks.get(0) / first, NOISE));
    findings.add(
        growth("a seek in 10 h, against that", large.seeks.get(1) / large.seeks.get(0), NOISE));
    return findings;
  }

  private static Finding growth(String what, double factor, double most) {
    return Finding.timing(
        what,
        Table.decimal(factor, 2) + " times",
        "at most " + Table.decimal(most, 1),
        factor <= most);
  }

  private Node start(Workspace workspace) throws IOException, InterruptedException {
    node = Node.start(workspace, Map.of("LAMINA_JAVA_OPTS", ResourceUse.JAVA_OPTIONS));
    return node;
  }
}
