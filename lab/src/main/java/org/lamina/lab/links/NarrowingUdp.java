package org.lamina.lab.links;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.figure.Table;
import org.lamina.lab.net.Capture;
import org.lamina.lab.net.CapturedFrame;
import org.lamina.lab.net.Packet;
import org.lamina.lab.net.ShapedLink;
import org.lamina.lab.net.Tap;
import org.lamina.lab.rig.Child;

/** A UDP viewer whose link narrows to 60% of the title's rate, and later widens again. */
final class NarrowingUdp {
  /**
   * The course of a trial, in seconds.
   *
   * @param narrow how long the link stays narrow at the least; it also waits for three reports
   * @param whole how long every frame must be sent for full quality to count as back
   */
  private record Plan(Clip clip, boolean cached, int wide, int narrow, int whole) {}

  private static final Plan FULL = new Plan(new Clip("lecture", 90), true, 10, 30, 15);
  private static final Plan QUICK = new Plan(new Clip("lecture", 90), false, 3, 10, 4);
  private static final double LINK_SHARE = 0.6;
  private static final double LOSS_ALLOWED = 0.02;
  private static final int REPORTS_ALLOWED = 3;
  private static final int RETURN_SECONDS = 20;

  /** A return that is slow misses the timing; one that never comes misses the check too. */
  private static final int LONGEST_RETURN_SECONDS = 45;

  private static final int LONGEST_NARROW_SECONDS = 30;
  private static final Duration POLL = Duration.ofMillis(500);

  private NarrowingUdp() {}

  static List<Trial> trials(boolean quick) {
    Plan plan = quick ? QUICK : FULL;
    return Stream.of(UdpPlayer.values())
        .map(player -> new Trial(player.label(), plan.clip(), rig -> play(rig, player, plan)))
        .toList();
  }

  private static List<Finding> play(TrialRig rig, UdpPlayer kind, Plan plan)
      throws IOException, InterruptedException {
    Clip clip = plan.clip();
    String title = plan.cached() ? rig.trialNode().cached(clip) : rig.trialNode().cold(clip);
    ShapedLink link = rig.link(ShapedLink.Side.FAR);
    Tap tap = rig.tap(link);
    Child player = kind.play(rig, link, title, clip);
    player.await(
        "receive media", Duration.ofSeconds(30), () -> tap.read().passed().stream().findFirst());
    player.runFor(Duration.ofSeconds(plan.wide()));
    int omittedWhileWide = omissions(tap, clip).frames();

    link.limit(Math.round(LINK_SHARE * rig.bitsPerSecond(clip)));
    double narrowed = Tap.now();
    rig.note("narrowed");
    player.runFor(Duration.ofSeconds(plan.narrow()));
    while (reportsSince(narrowed, tap.read()).size() < REPORTS_ALLOWED
        && Tap.now() < narrowed + LONGEST_NARROW_SECONDS) {
      player.runFor(POLL);
    }
    double widened = Tap.now();
    List<Double> reports = reportsSince(narrowed, tap.read());
    link.limit(ShapedLink.WIDE);
    rig.note("widened");

    Omissions omitted;
    do {
      player.runFor(POLL);
      omitted = omissions(tap, clip);
    } while (Tap.now() < widened + plan.whole()
        || (omitted.wholeSeconds() < plan.whole() && Tap.now() < widened + LONGEST_RETURN_SECONDS));

    Capture capture = tap.read();
    double back = Math.max(0, omitted.lastSeconds() - widened);
    boolean isBack = omitted.wholeSeconds() >= plan.whole();
    long sent =
        CapturedFrame.allOf(capture.offered(), Packet.VIDEO).stream()
            .filter(frame -> frame.seconds() >= narrowed && frame.seconds() < widened)
            .count();
    List<Finding> findings = new ArrayList<>();
    findings.add(
        Finding.check(
            "frames left out before it narrows", omittedWhileWide, "0", omittedWhileWide == 0));
    findings.addAll(settling(capture, narrowed, reports, widened));
    findings.add(
        Finding.figure(
            "frames sent while narrow",
            Finding.share(sent, Math.round((widened - narrowed) * clip.framesPerSecond()))));
    findings.add(
        Finding.check(
            "every frame again, for " + plan.whole() + " s", isBack ? "yes" : "no", "yes", isBack));
    findings.add(
        Finding.timing(
            "from widening until then",
            isBack ? Finding.seconds(back) : "never",
            "at most 20 s",
            isBack && back <= RETURN_SECONDS));
    return findings;
  }

  /** Finds the first report whose interval has little loss, as has all the time from there on. */
  private static List<Finding> settling(
      Capture capture, double narrowed, List<Double> reports, double widened) {
    List<String> losses = new ArrayList<>();
    int settled = 0;
    double from = narrowed;
    for (double report : reports) {
      double loss = capture.loss(from, report);
      losses.add(Finding.percent(loss));
      if (settled == 0 && loss < LOSS_ALLOWED && capture.loss(from, widened) < LOSS_ALLOWED) {
        settled = losses.size();
      }
      from = report;
    }
    return List.of(
        Finding.figure(
            "reports, s after it narrows",
            reports.stream()
                .map(report -> Table.decimal(report - narrowed, 1))
                .collect(Collectors.joining(" "))),
        Finding.figure("loss up to each", String.join(" ", losses)),
        Finding.check(
            "reports until loss stays under 2%",
            settled == 0 ? "never" : Integer.toString(settled),
            "at most 3",
            settled > 0 && settled <= REPORTS_ALLOWED));
  }

  private static List<Double> reportsSince(double seconds, Capture capture) {
    return capture.videoReports().stream().filter(report -> report > seconds).toList();
  }

  private static Omissions omissions(Tap tap, Clip clip) throws IOException, InterruptedException {
    return Omissions.among(
        CapturedFrame.allOf(tap.read().offered(), Packet.VIDEO), clip.framesPerSecond());
  }
}
