package org.lamina.lab.links;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.net.CapturedFrame;
import org.lamina.lab.net.DelayRelay;
import org.lamina.lab.net.Packet;
import org.lamina.lab.net.ShapedLink;
import org.lamina.lab.net.Tap;

/**
 * Taniguchi's experiment 3.2.2: 125 ms to the origin, a cache of 60% of the title, and viewers one
 * after another.
 */
final class Prefetch {
  private static final Duration ONE_WAY = Duration.ofMillis(125);

  /** The paper's cache holds 50 of the title's 84 MB; a second of the clip takes 125 to 135 kB. */
  private static final long CACHE_BYTES_A_SECOND = 80_000;

  private Prefetch() {}

  static List<Trial> trials(boolean quick) {
    if (quick) {
      return List.of(trial(new Clip("camera", 20), "window", 2));
    }
    // The paper uses MPEG-4. A fill starts a GOP early, so the camera's long GOPs slow a miss.
    return Stream.of(new Clip("isma", 32), new Clip("camera", 32))
        .flatMap(clip -> Stream.of(trial(clip, "none", 3), trial(clip, "window", 3)))
        .toList();
  }

  private static Trial trial(Clip clip, String prefetch, int viewers) {
    return new Trial(
        clip.shape() + ", " + prefetch,
        false,
        Map.of("prefetch", prefetch, "cacheBytes", CACHE_BYTES_A_SECOND * clip.seconds()),
        List.of(clip),
        rig -> watch(rig, clip, viewers, prefetch.equals("window")));
  }

  private static List<Finding> watch(TrialRig rig, Clip clip, int viewers, boolean prefetching)
      throws IOException, InterruptedException {
    List<Finding> findings = new ArrayList<>();
    ShapedLink link = rig.link(ShapedLink.Side.FAR);
    Tap tap = rig.tap(link);
    var origin = new InetSocketAddress(InetAddress.getLoopbackAddress(), Testbed.ORIGIN_PORT);
    try (DelayRelay relay = new DelayRelay(origin, ONE_WAY)) {
      String title =
          rig.trialNode().register(Map.of("url", "rtsp://127.0.0.1:" + relay.port()))
              + "/"
              + clip.fileName();
      for (int viewer = 1; viewer <= viewers; viewer++) {
        String who = "viewer " + viewer;
        rig.note(who);
        long before = relay.bytesFromServer();
        double start = Tap.now();
        UdpPlayer.FFMPEG.play(rig, link, title, clip).finish("play to the end");
        List<CapturedFrame> frames =
            CapturedFrame.allOf(
                tap.read().passed().stream().filter(packet -> packet.seconds() > start).toList(),
                Packet.VIDEO);
        Lateness lateness = Lateness.of(frames);
        double fetched = (double) (relay.bytesFromServer() - before) / Files.size(rig.file(clip));
        List<Finding> own = new ArrayList<>();
        own.add(Finding.all("frames", lateness.frames(), clip.frames()));
        own.add(
            Finding.check(
                "from the origin, of the title",
                Finding.percent(fetched),
                "over 10%",
                fetched > 0.1));
        own.add(
            Finding.figure(
                "wait for the first frame", Finding.millis(frames.get(0).seconds() - start)));
        boolean judged = prefetching && viewer > 1;
        double delay = lateness.receptionDelay();
        own.add(
            Finding.timing("reception delay", Finding.millis(delay), "at most 0", delay <= 0)
                .judgedIf(judged));
        lateness.findings().forEach(finding -> own.add(finding.judgedIf(judged)));
        own.forEach(finding -> findings.add(finding.about(who)));
      }
    }
    return findings;
  }
}
