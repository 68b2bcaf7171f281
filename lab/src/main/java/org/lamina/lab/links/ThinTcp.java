package org.lamina.lab.links;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.net.Host;
import org.lamina.lab.net.ShapedLink;
import org.lamina.lab.rig.Child;

/** ffmpeg over TCP behind 60% of a title's rate. */
final class ThinTcp {
  private static final double LINK_SHARE = 0.6;
  private static final double TIME_ALLOWED = 1.1;
  private static final double FRAMES_WANTED = 0.35;

  private ThinTcp() {}

  static List<Trial> trials(boolean quick) {
    List<Trial> trials = new ArrayList<>();
    for (String shape : List.of("lecture", "camera")) {
      Clip clip = new Clip(shape, quick ? 20 : 40);
      trials.add(
          new Trial(
              shape + ", cached", clip, rig -> play(rig, clip, rig.trialNode().cached(clip))));
      trials.add(
          new Trial(shape + ", cold", clip, rig -> play(rig, clip, rig.trialNode().cold(clip))));
    }
    return trials;
  }

  private static List<Finding> play(TrialRig rig, Clip clip, String title)
      throws IOException, InterruptedException {
    ShapedLink link = rig.link(ShapedLink.Side.FAR);
    long rate = Math.round(LINK_SHARE * rig.bitsPerSecond(clip));
    link.limit(rate);
    Path folder = rig.newFolder();
    // The origin leaves out audio packets that reach past the video's ends, so the audio is
    // compared with a viewing straight from the origin, and not with the file.
    String atOrigin = Testbed.ORIGIN + "/" + clip.fileName();
    Child direct =
        rig.play("ffmpeg", Host.HERE, clip, overTcp(atOrigin, "copy", folder.resolve("direct")));
    // In real time, since a burst of decoding would disturb the other trials.
    List<String> decodeFile =
        Decoded.command(folder.resolve("file"), "rawvideo", "-re", "-i", rig.file(clip).toString());
    Child original = rig.play("ffmpeg", Host.HERE, clip, decodeFile);
    List<String> player = overTcp(rig.url(link, title), "rawvideo", folder.resolve("played"));
    long start = System.nanoTime();
    rig.play("ffmpeg", link.far(), clip, player).finish("play to the end");
    double wall = (System.nanoTime() - start) / 1e9;
    double load = 8.0 * link.counters().bytes() / rate / clip.seconds();

    original.finish("decode " + clip.fileName());
    Decoded file = Decoded.read(folder.resolve("file"));
    Decoded played = Decoded.read(folder.resolve("played"));
    int intact = Decoded.intact(played.pictures(), file.pictures());
    int damaged = played.pictures().size() - intact;
    double allowed = TIME_ALLOWED * clip.seconds();
    List<Finding> findings =
        new ArrayList<>(
            List.of(
                Finding.figure("link", Finding.rate((double) rate)),
                Finding.timing(
                    "wall time",
                    Finding.seconds(wall),
                    "at most " + Finding.seconds(allowed),
                    wall <= allowed),
                Finding.check(
                    "bytes, of what the link carries in " + clip.seconds() + " s",
                    Finding.percent(load),
                    "at most 110%",
                    load <= TIME_ALLOWED),
                Finding.check("damaged pictures", damaged, "0", damaged == 0),
                Finding.check(
                    "frames",
                    Finding.share(intact, file.pictures().size()),
                    "at least 35%",
                    intact >= FRAMES_WANTED * file.pictures().size())));
    direct.finish("play from the origin");
    List<String> audio = Decoded.read(folder.resolve("direct")).audio();
    if (!file.audio().isEmpty()) {
      findings.add(
          Finding.check(
              "audio packets",
              Finding.share(Decoded.intact(played.audio(), audio), audio.size()),
              "all",
              !audio.isEmpty() && played.audio().equals(audio)));
    }
    return findings;
  }

  private static List<String> overTcp(String url, String videoCodec, Path hashes) {
    return Decoded.command(hashes, videoCodec, "-rtsp_transport", "tcp", "-i", url);
  }
}
