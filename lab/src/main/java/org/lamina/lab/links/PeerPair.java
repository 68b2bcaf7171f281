package org.lamina.lab.links;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.lamina.lab.net.ShapedLink;
import org.lamina.lab.rig.Node;
import org.lamina.lab.rig.Workspace;

/** Two nodes with one stock origin, and a link over which they can be peers. */
final class PeerPair {
  /** 20 blocks as in Taniguchi's paper, but of 2 s each and not 10 s. */
  static final Clip CLIP = new Clip("lecture", 40);

  private static final Duration TIMEOUT = Duration.ofMinutes(3);

  private final Testbed testbed;
  private final ShapedLink link;
  private final String secret = UUID.randomUUID().toString();
  private final List<TrialNode> running = new ArrayList<>();
  private boolean optimized;

  PeerPair(Testbed testbed) throws IOException, InterruptedException {
    this.testbed = testbed;
    link = new ShapedLink(ShapedLink.Side.NEAR, testbed.tcp(), testbed.workspace());
    link.reflect();
  }

  TrialNode first() {
    return running.get(0);
  }

  TrialNode second() {
    return running.get(1);
  }

  ShapedLink link() {
    return link;
  }

  Path file() {
    return testbed.file(CLIP);
  }

  Workspace workspace() {
    return testbed.workspace();
  }

  /** Starts to play the clip of an origin at one of the nodes. */
  TimedPlayer play(TrialNode proxy, String origin) throws IOException, InterruptedException {
    return new TimedPlayer(new TrialRig(testbed, proxy, new Trace(proxy)), origin);
  }

  /** Leaves both running with no titles, no peers, a wide link, and these fields in the policy. */
  void reset(boolean optimizing, Map<String, Object> policy)
      throws IOException, InterruptedException {
    if (running.isEmpty() || optimizing != optimized) {
      stop();
      start(optimizing);
    }
    link.limit(ShapedLink.WIDE);
    for (TrialNode proxy : running) {
      for (JsonNode peer : proxy.node().get("peers").path("items")) {
        proxy.node().call("DELETE", "peers/" + peer.path("name").asText(), Map.of());
      }
      proxy.reset(policy);
    }
  }

  void start(boolean optimizing) throws IOException, InterruptedException {
    optimized = optimizing;
    for (int number = 0; number < 2; number++) {
      running.add(new TrialNode(testbed.startNode("proxy-" + (number + 1), number, optimizing)));
    }
    for (TrialNode proxy : running) {
      proxy.node().awaitReady();
    }
  }

  void stop() throws InterruptedException {
    // Both stop at once.
    running.forEach(proxy -> proxy.node().launcher().handle().destroy());
    for (TrialNode proxy : running) {
      proxy.node().launcher().stop();
    }
    running.clear();
  }

  /**
   * Gives the origin a new name at both nodes, under which the clip is a title that neither has.
   */
  String newOrigin() throws IOException, InterruptedException {
    String name = first().register(Map.of("url", Testbed.ORIGIN));
    second().register(name, Map.of("url", Testbed.ORIGIN));
    return name;
  }

  /** Where the other node reaches one across the link. */
  InetSocketAddress across(TrialNode proxy) {
    return new InetSocketAddress(link.farAddress(), proxy.node().rtspPort());
  }

  /** Makes the nodes peers across the link. */
  void connect() throws IOException, InterruptedException {
    connect(across(first()));
  }

  /**
   * Makes the nodes peers, where the second node reaches the first at an address of the caller's
   * choice.
   */
  void connect(InetSocketAddress ofFirst) throws IOException, InterruptedException {
    register(first(), "second", across(second()));
    register(second(), "first", ofFirst);
    awaitPeers();
  }

  void register(TrialNode proxy, String name, InetSocketAddress peer)
      throws IOException, InterruptedException {
    proxy.node().call("PUT", "peers/" + name, Map.of("url", url(peer), "secret", secret));
  }

  static String url(InetSocketAddress node) {
    return "rtsp://" + node.getHostString() + ":" + node.getPort();
  }

  void awaitPeers() throws IOException, InterruptedException {
    for (TrialNode proxy : running) {
      Node node = proxy.node();
      node.launcher()
          .await(
              "connect to its peers",
              TIMEOUT,
              () ->
                  Optional.of(node.get("peers").findValuesAsText("state"))
                      .filter(states -> states.stream().allMatch("connected"::equals)));
    }
  }

  /** The segment bytes that the second node has had from the first. */
  long taken() throws IOException, InterruptedException {
    return second().node().get("peers/first").path("receivedBytes").asLong();
  }
}
