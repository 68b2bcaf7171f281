package org.lamina.lab.links;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.net.Host;
import org.lamina.lab.net.Link;
import org.lamina.lab.rig.Child;

/** ffmpeg over TCP behind 60% of a title's rate. */
final class ThinTcp implements Experiment {
  private static final double LINK_SHARE = 0.6;
  private static final double TIME_ALLOWED = 1.1;
  private static final double FRAMES_WANTED = 0.35;

  @Override
  public String name() {
    return "tcp";
  }

  @Override
  public String claim() {
    return "Behind 60% of a title's rate, ffmpeg over TCP plays on time, undamaged and with all the audio";
  }

  @Override
  public List<Trial> trials(boolean quick) {
    List<Trial> trials = new ArrayList<>();
    for (String shape : List.of("lecture", "camera")) {
      Clip clip = new Clip(shape, quick ? 20 : 40);
      trials.add(
          new Trial(
              shape + ", cached", clip, stage -> play(stage, clip, stage.library().cached(clip))));
      trials.add(
          new Trial(
              shape + ", cold", clip, stage -> play(stage, clip, stage.library().cold(clip))));
    }
    return trials;
  }

  private static List<Finding> play(Stage stage, Clip clip, String title)
      throws IOException, InterruptedException {
    Link link = stage.link(Link.Side.FAR);
    long rate = Math.round(LINK_SHARE * stage.bitsPerSecond(clip));
    link.limit(rate);
    Path folder = stage.newFolder();
    // The origin leaves out the audio packets that reach past the video's ends, so it is the
    // measure.
    Child direct =
        stage.play(
            "ffmpeg",
            Host.HERE,
            clip,
            Decoded.audioCommand(
                folder.resolve("direct"),
                "-rtsp_transport",
                "tcp",
                "-i",
                Site.ORIGIN + "/" + clip.fileName()));
    // In real time, since a burst of decoding would disturb the other trials.
    Child original =
        stage.play(
            "ffmpeg",
            Host.HERE,
            clip,
            Decoded.command(folder.resolve("file"), "-re", "-i", stage.file(clip).toString()));
    long start = System.nanoTime();
    stage
        .play(
            "ffmpeg",
            link.far(),
            clip,
            Decoded.command(
                folder.resolve("played"), "-rtsp_transport", "tcp", "-i", stage.url(link, title)))
        .finish("play to the end");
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
}
