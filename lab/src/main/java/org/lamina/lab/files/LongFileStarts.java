package org.lamina.lab.files;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.load.Probe;
import org.lamina.lab.net.DelayRelay;
import org.lamina.lab.rig.Node;
import org.lamina.lab.rig.Workspace;

/** The first picture of a cold file of 3 hours, and of 30, behind a round trip of 100 ms. */
final class LongFileStarts {
  private static final Duration ONE_WAY = Duration.ofMillis(50);
  private static final Pattern HEAP = Pattern.compile("Total +\\d+ +(\\d+)");

  /** A live heap moves by about so much by itself. */
  private static final long HEAP_NOISE = 1 << 20;

  /**
   * @param bytes over the link, which the node keeps on its disk while the title is in use
   * @param heap how much the live heap has grown
   */
  private record Start(double seconds, long bytes, long heap) {}

  private final Workspace workspace;

  LongFileStarts(Workspace workspace) {
    this.workspace = workspace;
  }

  /** Tiny frames at the usual rates give tables of the usual size. */
  void prepare() throws IOException, InterruptedException {
    Path media = NginxOrigin.media(workspace);
    Path piece = media.resolve("short.mp4");
    workspace.encode(
        piece,
        "-t 60 -c:v libx264 -preset veryfast -g 60 -c:a aac",
        "-f",
        "lavfi",
        "-i",
        "color=size=32x32:rate=30",
        "-f",
        "lavfi",
        "-i",
        "anullsrc=r=48000");
    String in = piece.toString();
    workspace.encode(media.resolve("3-last.mp4"), "-c copy", "-stream_loop", "179", "-i", in);
    workspace.encode(
        media.resolve("3-first.mp4"),
        "-c copy -movflags faststart",
        "-stream_loop",
        "179",
        "-i",
        in);
    workspace.encode(media.resolve("30-last.mp4"), "-c copy", "-stream_loop", "1799", "-i", in);
  }

  List<Finding> run(Node node, NginxOrigin nginx) throws IOException, InterruptedException {
    try (var link = new DelayRelay(nginx.address(), ONE_WAY)) {
      node.call("PUT", "origins/far", Map.of("url", NginxOrigin.urlAt(link.port())));
      start(node, link, "short.mp4");
      Start last = start(node, link, "3-last.mp4");
      Start first = start(node, link, "3-first.mp4");
      Start longest = start(node, link, "30-last.mp4");
      node.call("DELETE", "origins/far", Map.of());
      return List.of(
          inTime("3 hours, tables last: first picture", last),
          inTime("3 hours, tables first: first picture", first),
          Finding.timing(
              "30 hours: first picture",
              Finding.millis(longest.seconds()),
              "at most 10 times",
              longest.seconds() <= 10 * last.seconds()),
          Finding.check(
              "growth of the live heap, kB: 3 hours; 30 hours",
              last.heap() / 1000 + "; " + longest.heap() / 1000,
              "at most 10 times",
              longest.heap() <= 10 * Math.max(HEAP_NOISE, last.heap())),
          Finding.figure(
              "bytes over the link, kB: 3 hours; 30 hours",
              last.bytes() / 1000 + "; " + longest.bytes() / 1000));
    }
  }

  private static Finding inTime(String what, Start start) {
    return Finding.timing(what, Finding.millis(start.seconds()), "2 s", start.seconds() <= 2);
  }

  private Start start(Node node, DelayRelay link, String path)
      throws IOException, InterruptedException {
    long heap = liveHeap(node);
    long bytes = link.bytesFromServer();
    try (var viewer = new Probe(node.title("127.0.0.1", "far/" + path), Duration.ZERO)) {
      double seconds = viewer.start().toNanos() / 1e9;
      var start = new Start(seconds, link.bytesFromServer() - bytes, liveHeap(node) - heap);
      viewer.leave();
      return start;
    }
  }

  private long liveHeap(Node node) throws IOException, InterruptedException {
    String jcmd = Path.of(System.getProperty("java.home"), "bin/jcmd").toString();
    String pid = Long.toString(node.server().pid());
    Matcher total = HEAP.matcher(workspace.run("count the heap", jcmd, pid, "GC.class_histogram"));
    if (!total.find()) {
      throw new IOException("jcmd gave no total of the heap");
    }
    return Long.parseLong(total.group(1));
  }
}
