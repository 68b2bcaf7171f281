package org.lamina.lab.links;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.commons.codec.digest.DigestUtils;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.net.CapturedFrame;
import org.lamina.lab.net.Host;
import org.lamina.lab.net.Packet;
import org.lamina.lab.net.ShapedLink;
import org.lamina.lab.net.Tap;
import org.lamina.lab.rig.Child;

/** A viewer on a miss, a preload and a large download, all within the budget of one link. */
final class SharedBudget {
  private static final long BUDGET = 4_000_000;

  /** Less the headers this is 110% of the budget, so a node that ignores the budget shows. */
  private static final long CAPACITY = 4_600_000;

  private static final double TOLERANCE = 0.05;

  /** For the download and the preload to fill the link before the viewer comes. */
  private static final int HEAD_START_SECONDS = 4;

  private SharedBudget() {}

  static List<Trial> trials(boolean quick) {
    Clip watched = new Clip("lecture", quick ? 20 : 40);
    Clip preloaded = new Clip("camera", quick ? 20 : 40);
    // In full it runs alone: a dozen players that start and end on two cores can delay a frame.
    return List.of(
        new Trial(
            "one link",
            quick,
            Map.of(),
            List.of(watched, preloaded),
            rig -> share(rig, watched, preloaded)));
  }

  private static List<Finding> share(TrialRig rig, Clip watched, Clip preloaded)
      throws IOException, InterruptedException {
    ShapedLink uplink = rig.link(ShapedLink.Side.NEAR);
    uplink.limit(CAPACITY);
    ShapedLink local = rig.link(ShapedLink.Side.FAR);
    Tap tap = rig.tap(local);
    Path folder = rig.newFolder();
    // Too large to end before the viewer does, so that there is demand for the whole budget.
    byte[] content = new byte[(int) (BUDGET / 8 * (watched.seconds() + HEAD_START_SECONDS))];
    new Random(1).nextBytes(content);
    Files.write(folder.resolve("large.bin"), content);
    TrialNode trialNode = rig.trialNode();
    String videos =
        trialNode.register(Map.of("url", rig.serveClips(uplink), "bitsPerSecond", BUDGET));
    String files =
        trialNode.register(
            Map.of("url", rig.serveWeb(uplink.far(), uplink.farAddress(), folder), "link", videos));

    String preload = trialNode.preload(videos, preloaded);
    Path copy = folder.resolve("copy");
    Child download =
        rig.download(
            Host.HERE, trialNode.node().web("/web/" + files + "/large.bin").toString(), copy);
    download.runFor(Duration.ofSeconds(HEAD_START_SECONDS));
    rig.note("viewer");
    ShapedLink.Counters before = uplink.counters();
    UdpPlayer.FFMPEG
        .play(rig, local, videos + "/" + watched.fileName(), watched)
        .finish("play to the end");
    double rate = uplink.counters().tcpBitsPerSecondSince(before);
    boolean overlapped = download.handle().isAlive();
    rig.note("viewer ended");
    download.finish("download the file");
    String state = trialNode.awaitPreload(preload, Duration.ofSeconds(preloaded.seconds() + 30L));

    Lateness lateness = Lateness.of(CapturedFrame.allOf(tap.read().passed(), Packet.VIDEO));
    String checksum = DigestUtils.sha256Hex(Files.readAllBytes(copy));
    String expected = DigestUtils.sha256Hex(content);
    List<Finding> findings = new ArrayList<>(lateness.findings());
    Collections.addAll(
        findings,
        Finding.all("frames", lateness.frames(), watched.frames()),
        Finding.check("download outlasts the viewer", overlapped ? "yes" : "no", "yes", overlapped),
        Finding.check(
            "SHA-256 of its " + content.length / 1_000_000 + " MB",
            checksum.substring(0, 12),
            expected.substring(0, 12),
            checksum.equals(expected)),
        Finding.check("preload", state, "done", state.equals("done")),
        Finding.check(
            "payload on the link, of " + Finding.rate(BUDGET),
            Finding.percent(rate / BUDGET),
            "95% to 105%",
            Math.abs(rate / BUDGET - 1) <= TOLERANCE));
    return findings;
  }
}
