package org.lamina.lab.links;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.net.Capture;
import org.lamina.lab.net.Host;
import org.lamina.lab.net.Packet;
import org.lamina.lab.net.ShapedLink;
import org.lamina.lab.net.Tap;
import org.lamina.lab.rig.Child;

/**
 * Taniguchi's experiment 3.2.1: two UDP viewers of a title that is not cached, and then three TCP
 * flows, on the 2 Mbit/s that the paper's background traffic leaves of its link.
 */
final class Fairness {
  /**
   * The course of a trial, in seconds.
   *
   * @param step from the first viewer to the second, and from there to the flows
   */
  private record Plan(Clip clip, int step, int contest) {}

  private static final Plan FULL = new Plan(new Clip("isma", 90), 10, 60);
  private static final Plan QUICK = new Plan(new Clip("isma", 40), 3, 30);
  private static final long CAPACITY = 2_000_000;
  private static final int VIEWERS = 2;
  private static final int FLOWS = 3;
  private static final double SHARE_WANTED = 0.7;

  /** Video sent in bursts loses most at a full queue, and so leaves TCP room without adapting. */
  private static final double LOSS_ALLOWED = 0.2;

  private Fairness() {}

  static List<Trial> trials(boolean quick) {
    Plan plan = quick ? QUICK : FULL;
    Trial adapting = new Trial("adaptation true", plan.clip(), rig -> compete(rig, plan, true));
    return quick
        ? List.of(adapting)
        : List.of(
            adapting,
            new Trial(
                "adaptation false",
                false,
                Map.of("adaptation", false),
                List.of(plan.clip()),
                rig -> compete(rig, plan, false)));
  }

  private static List<Finding> compete(TrialRig rig, Plan plan, boolean adapting)
      throws IOException, InterruptedException {
    String title = rig.trialNode().cold(plan.clip());
    ShapedLink link = rig.link(ShapedLink.Side.FAR);
    link.limit(CAPACITY);
    Tap tap = rig.tap(link);
    Path folder = rig.newFolder();
    try (RandomAccessFile source = new RandomAccessFile(folder.resolve("source").toFile(), "rw")) {
      source.setLength(CAPACITY / 4 * plan.contest());
    }
    String server = rig.serveWeb(Host.HERE, link.nearAddress(), folder);
    List<Child> players = new ArrayList<>();
    for (int i = 0; i < VIEWERS; i++) {
      players.add(UdpPlayer.GSTREAMER.play(rig, link, title, plan.clip()));
      players.get(i).runFor(Duration.ofSeconds(plan.step()));
    }

    rig.note("flows start");
    double start = Tap.now();
    List<Path> copies = new ArrayList<>();
    for (int i = 0; i < FLOWS; i++) {
      copies.add(Files.createFile(folder.resolve("copy-" + i)));
      rig.download(link.far(), server + "/source", copies.get(i));
    }
    players.get(0).runFor(Duration.ofSeconds(plan.contest()));
    double end = Tap.now();
    List<Double> flows = new ArrayList<>();
    for (Path copy : copies) {
      flows.add(8 * Files.size(copy) / (end - start));
    }
    players.get(1).runFor(Duration.ZERO);

    Capture capture = tap.read();
    List<Packet> media =
        capture.passed().stream()
            .filter(packet -> packet.seconds() >= start && packet.seconds() < end)
            .toList();
    long watching =
        media.stream()
            .filter(packet -> packet.carries(Packet.VIDEO) && packet.seconds() > end - 3)
            .map(Packet::ssrc)
            .distinct()
            .count();
    double mean = flows.stream().mapToDouble(rate -> rate).sum() / FLOWS;
    double share = mean * (VIEWERS + FLOWS) / CAPACITY;
    double loss = capture.loss(start, end - 1);
    String what = "share of the fair " + Finding.rate((double) CAPACITY / (VIEWERS + FLOWS));
    return List.of(
        Finding.figure(
            "TCP flows", flows.stream().map(Finding::rate).collect(Collectors.joining(", "))),
        Finding.figure("their mean (Taniguchi: " + (adapting ? 277 : 37) + ")", Finding.rate(mean)),
        Finding.check(what, Finding.percent(share), "at least 70%", share >= SHARE_WANTED)
            .judgedIf(adapting),
        Finding.figure(
            "a viewer's mean rate",
            Finding.rate(
                8.0 * media.stream().mapToLong(Packet::bytes).sum() / VIEWERS / (end - start))),
        Finding.check("the viewers' loss", Finding.percent(loss), "under 20%", loss < LOSS_ALLOWED)
            .judgedIf(adapting),
        Finding.check("viewers with video in the last 3 s", watching, "2", watching == VIEWERS));
  }
}
