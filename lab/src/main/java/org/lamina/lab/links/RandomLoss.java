package org.lamina.lab.links;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.net.Capture;
import org.lamina.lab.net.CapturedFrame;
import org.lamina.lab.net.Packet;
import org.lamina.lab.net.ShapedLink;
import org.lamina.lab.net.Tap;
import org.lamina.lab.rig.Child;

/** GStreamer behind 3% of random loss, asking for retransmission and not. */
final class RandomLoss {
  private static final int LOSS_PERCENT = 3;
  private static final double WHOLE_WANTED = 0.99;

  /** Twice the jitter buffer's default: by then it has handed on or given up every packet. */
  private static final int SETTLE_SECONDS = 4;

  private RandomLoss() {}

  static List<Trial> trials(boolean quick) {
    Clip clip = new Clip("lecture", quick ? 50 : 90);
    return Stream.of(true, false)
        .map(
            asking ->
                new Trial(
                    asking ? "asking" : "not asking",
                    clip,
                    rig ->
                        play(
                            rig,
                            clip,
                            quick ? rig.trialNode().cold(clip) : rig.trialNode().cached(clip),
                            quick ? 30 : 60,
                            asking)))
        .toList();
  }

  private static List<Finding> play(
      TrialRig rig, Clip clip, String title, int seconds, boolean asking)
      throws IOException, InterruptedException {
    ShapedLink link = rig.link(ShapedLink.Side.FAR);
    link.lose(LOSS_PERCENT);
    Tap tap = rig.tap(link);
    Path folder = rig.newFolder();
    Path video = folder.resolve("video");
    Path audio = folder.resolve("audio");
    Child player =
        rig.play(
            "gstreamer",
            link.far(),
            clip,
            UdpPlayer.rtspsrc(
                rig.url(link, title),
                "do-retransmission=" + asking,
                recorder(video),
                recorder(audio)));
    double start =
        player
            .await(
                "receive media",
                Duration.ofSeconds(30),
                () -> tap.read().offered().stream().findFirst())
            .seconds();
    player.runFor(Duration.ofSeconds(seconds + SETTLE_SECONDS));
    player.stop();

    Capture capture = tap.read();
    double end = start + seconds;
    double loss = capture.loss(start, end);
    List<CapturedFrame> pictures = sentUntil(end, capture, Packet.VIDEO);
    return List.of(
        Finding.check(
            "packets lost on the link",
            Finding.percent(loss),
            "2% to 4%",
            Math.abs(100 * loss - LOSS_PERCENT) <= 1),
        Finding.check(
            "NACKs", capture.nacks(), asking ? "some" : "0", asking == (capture.nacks() > 0)),
        Finding.figure(
            "video frames sent",
            Finding.share(pictures.size(), (long) seconds * clip.framesPerSecond())),
        whole("video", pictures, video, asking),
        whole("audio", sentUntil(end, capture, Packet.AUDIO), audio, asking));
  }

  private static String recorder(Path file) {
    return "rtpstreampay ! filesink buffer-mode=unbuffered location=\"" + file + "\"";
  }

  private static List<CapturedFrame> sentUntil(double seconds, Capture capture, int type) {
    return CapturedFrame.allOf(capture.offered(), type).stream()
        .filter(frame -> frame.packets().get(0).seconds() < seconds)
        .toList();
  }

  /** A frame is whole if each of its packets came out of the jitter buffer with the right bytes. */
  private static Finding whole(
      String track, List<CapturedFrame> sent, Path recording, boolean asking) throws IOException {
    Set<Packet.Identity> played =
        Packet.allIn(recording).stream().map(Packet::identity).collect(Collectors.toSet());
    long whole =
        sent.stream()
            .filter(
                frame -> frame.packets().stream().map(Packet::identity).allMatch(played::contains))
            .count();
    return Finding.check(
            track + " frames whole",
            Finding.share(whole, sent.size()),
            "at least 99%",
            whole > 0 && whole >= WHOLE_WANTED * sent.size())
        .judgedIf(asking);
  }
}
