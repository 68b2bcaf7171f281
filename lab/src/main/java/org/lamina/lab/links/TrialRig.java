package org.lamina.lab.links;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.lamina.lab.net.Host;
import org.lamina.lab.net.ShapedLink;
import org.lamina.lab.net.Tap;
import org.lamina.lab.rig.Checkout;
import org.lamina.lab.rig.Child;
import org.lamina.lab.rig.OriginProcess;

/** A trial's links and processes. */
final class TrialRig {
  private static final int WEB_PORT = 18_320;

  private final Testbed testbed;
  private final TrialNode trialNode;
  private final Trace trace;
  private final List<Child> children = new ArrayList<>();

  TrialRig(Testbed testbed, TrialNode trialNode, Trace trace) {
    this.testbed = testbed;
    this.trialNode = trialNode;
    this.trace = trace;
  }

  TrialNode trialNode() {
    return trialNode;
  }

  Path file(Clip clip) {
    return testbed.file(clip);
  }

  /** The rate of a clip's file, audio included. */
  double bitsPerSecond(Clip clip) throws IOException {
    return 8.0 * Files.size(file(clip)) / clip.seconds();
  }

  Path newFolder() throws IOException {
    return Files.createTempDirectory(testbed.workspace().folder(), "trial-");
  }

  /** A wide link from the node to a new host. */
  ShapedLink link(ShapedLink.Side bottleneck) throws IOException, InterruptedException {
    ShapedLink link = new ShapedLink(bottleneck, testbed.tcp(), testbed.workspace());
    trace.follow(link);
    return link;
  }

  Tap tap(ShapedLink link) throws IOException, InterruptedException {
    return new Tap(start("udp-tap", link.router(), List.of(Checkout.tool("udp-tap"))));
  }

  /** A title's address for the players on a link. */
  String url(ShapedLink link, String title) {
    return trialNode.node().title(link.nearAddress(), title).toString();
  }

  /** Starts a player. It is killed if it takes far longer than its clip. */
  Child play(String name, Host host, Clip clip, List<String> command) throws IOException {
    String limit = "timeout -s KILL -k 1 " + (2 * clip.seconds() + 20);
    return start(name, host, command(limit, command.toArray(String[]::new)));
  }

  /** Serves a folder with Python's web server, and returns its URL. */
  String serveWeb(Host host, String address, Path folder) throws IOException, InterruptedException {
    String python = "/usr/bin/python3 -u -m http.server --bind " + address + " --directory";
    List<String> server = command(python, folder.toString(), Integer.toString(WEB_PORT));
    start("http-origin", host, server).awaitOutput("Serving");
    return "http://" + address + ":" + WEB_PORT;
  }

  /** Serves the clips on a link's far host, and returns the origin's URL. */
  String serveClips(ShapedLink link) throws IOException, InterruptedException {
    List<String> command =
        OriginProcess.command(testbed.clips(), link.farAddress(), Testbed.ORIGIN_PORT);
    return OriginProcess.of(start("rtsp-origin", link.far(), command)).base().toString();
  }

  /** Downloads a URL to a file with curl. */
  Child download(Host host, String url, Path file) throws IOException {
    String curl = "curl -q -fsSNL --max-redirs 0 --noproxy * --max-time 180 -o";
    return start("curl", host, command(curl, file.toString(), url));
  }

  /** Some words that are separated by single spaces, and then arguments that may hold spaces. */
  private static List<String> command(String words, String... arguments) {
    return Stream.concat(Stream.of(words.split(" ", -1)), Stream.of(arguments)).toList();
  }

  private Child start(String name, Host host, List<String> command) throws IOException {
    Child child = testbed.workspace().start(name, host.process(command));
    children.add(child);
    return child;
  }

  /** Marks the present moment in the trace. */
  void note(String event) {
    trace.note(event);
  }

  void clear() throws InterruptedException {
    for (Child child : children) {
      child.stop();
    }
  }
}
