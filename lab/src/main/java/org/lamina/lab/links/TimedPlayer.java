package org.lamina.lab.links;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.net.CapturedFrame;
import org.lamina.lab.net.Packet;
import org.lamina.lab.net.ShapedLink;
import org.lamina.lab.net.Tap;
import org.lamina.lab.rig.Child;
import org.lamina.lab.rig.Node;

/**
 * ffmpeg playing the clip of {@link PeerPair} at one of them, with its packets timed on their way.
 */
final class TimedPlayer {
  /** Taniguchi's play-out delay. */
  private static final double BUFFER_SECONDS = 3;

  private static final Duration TIMEOUT = Duration.ofMinutes(1);

  private final Node node;
  private final TrialRig rig;
  private final Tap tap;
  private final Child player;
  private final double startSeconds;
  private final String viewing;
  private List<CapturedFrame> frames = List.of();

  /** Returns once video is coming. */
  TimedPlayer(TrialRig rig, String origin) throws IOException, InterruptedException {
    this.rig = rig;
    node = rig.trialNode().node();
    ShapedLink link = rig.link(ShapedLink.Side.FAR);
    tap = rig.tap(link);
    player =
        UdpPlayer.FFMPEG.play(rig, link, origin + "/" + PeerPair.CLIP.fileName(), PeerPair.CLIP);
    startSeconds =
        player
            .await("get video", TIMEOUT, () -> tap.read().passed().stream().findFirst())
            .seconds();
    viewing =
        player.await(
            "have a viewing",
            TIMEOUT,
            () ->
                node.get("viewings").findParents("origin").stream()
                    .filter(item -> item.path("origin").asText().equals(origin))
                    .map(item -> item.path("id").asText())
                    .findFirst());
  }

  /** Returns so many seconds after the first packet. */
  void playUntil(double seconds) throws IOException, InterruptedException {
    player.runFor(Duration.ofMillis(Math.round(1e3 * (startSeconds + seconds - Tap.now()))));
  }

  void playToTheEnd() throws IOException, InterruptedException {
    player.finish("play to the end");
    frames = CapturedFrame.allOf(tap.read().passed(), Packet.VIDEO);
    rig.clear();
  }

  /** The node's choices, once those for the blocks up to a last one are on record. */
  List<JsonNode> choices(int lastBlock) throws IOException, InterruptedException {
    return node.launcher()
        .await(
            "record its choices",
            TIMEOUT,
            () ->
                Optional.of(node.get("viewings/" + viewing + "/choices").findParents("source"))
                    .filter(
                        all ->
                            all.stream()
                                .anyMatch(
                                    choice -> choice.path("lastBlock").asInt() >= lastBlock)));
  }

  /** A player that starts late by its buffer freezes only for a frame that is later than that. */
  List<Finding> findings(String who) throws IOException {
    Lateness lateness = Lateness.of(frames);
    double gap =
        IntStream.range(1, frames.size())
            .mapToDouble(i -> frames.get(i).seconds() - frames.get(i - 1).seconds())
            .max()
            .orElse(0);

    double frozen = Math.max(0, lateness.worst() - BUFFER_SECONDS);
    return Stream.of(
            Finding.all("frames", frames.size(), PeerPair.CLIP.frames()),
            Finding.figure("longest gap between frames", Finding.millis(gap)),
            Finding.figure("largest lateness", Finding.millis(lateness.worst())),
            Finding.timing(
                "frozen, with a buffer of 3 s", Finding.millis(frozen), "0", frozen == 0))
        .map(finding -> finding.about(who))
        .toList();
  }
}
