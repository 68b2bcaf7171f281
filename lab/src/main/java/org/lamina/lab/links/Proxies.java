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
import org.lamina.lab.net.Link;
import org.lamina.lab.rig.Node;
import org.lamina.lab.rig.Workspace;

/** Two nodes with one stock origin, and a link over which they can be peers. */
final class Proxies {
  /** Taniguchi's 20 blocks, of 2 s where his have 10. */
  static final Clip CLIP = new Clip("lecture", 40);

  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Site site;
  private final Link link;
  private final String secret = UUID.randomUUID().toString();
  private final List<Library> running = new ArrayList<>();
  private boolean optimized;

  Proxies(Site site) throws IOException, InterruptedException {
    this.site = site;
    link = new Link(Link.Side.NEAR, site.tcp(), site.workspace());
    link.reflect();
  }

  Library first() {
    return running.get(0);
  }

  Library second() {
    return running.get(1);
  }

  Link link() {
    return link;
  }

  Path file() {
    return site.file(CLIP);
  }

  Workspace workspace() {
    return site.workspace();
  }

  /** Starts to play the clip of an origin at one of the nodes. */
  Client play(Library proxy, String origin) throws IOException, InterruptedException {
    return new Client(new Stage(site, proxy, new Trace(proxy)), origin);
  }

  /** Leaves both running with no titles, no peers, a wide link, and these fields in the policy. */
  void reset(boolean optimizing, Map<String, Object> policy)
      throws IOException, InterruptedException {
    if (running.isEmpty() || optimizing != optimized) {
      stop();
      start(optimizing);
    }
    link.limit(Link.WIDE);
    for (Library proxy : running) {
      for (JsonNode peer : proxy.node().get("peers").path("items")) {
        proxy.node().call("DELETE", "peers/" + peer.path("name").asText(), Map.of());
      }
      proxy.reset(policy);
    }
  }

  void start(boolean optimizing) throws IOException, InterruptedException {
    optimized = optimizing;
    for (int number = 0; number < 2; number++) {
      running.add(new Library(site.startNode("proxy-" + (number + 1), number, optimizing)));
    }
    for (Library proxy : running) {
      proxy.node().awaitReady();
    }
  }

  void stop() throws InterruptedException {
    // Both stop at once.
    running.forEach(proxy -> proxy.node().launcher().handle().destroy());
    for (Library proxy : running) {
      proxy.node().launcher().stop();
    }
    running.clear();
  }

  /**
   * Gives the origin a new name at both nodes, under which the clip is a title that neither has.
   */
  String newOrigin() throws IOException, InterruptedException {
    String name = first().register(Map.of("url", Site.ORIGIN));
    second().register(name, Map.of("url", Site.ORIGIN));
    return name;
  }

  /** Where the other node reaches one across the link. */
  InetSocketAddress across(Library proxy) {
    return new InetSocketAddress(link.farAddress(), proxy.node().rtspPort());
  }

  /** Makes the nodes peers across the link. */
  void connect() throws IOException, InterruptedException {
    connect(across(first()));
  }

  /** The same, where the second node reaches the first at an address of the caller's choice. */
  void connect(InetSocketAddress ofFirst) throws IOException, InterruptedException {
    register(first(), "second", across(second()));
    register(second(), "first", ofFirst);
    awaitPeers();
  }

  void register(Library proxy, String name, InetSocketAddress peer)
      throws IOException, InterruptedException {
    proxy.node().call("PUT", "peers/" + name, Map.of("url", url(peer), "secret", secret));
  }

  static String url(InetSocketAddress node) {
    return "rtsp://" + node.getHostString() + ":" + node.getPort();
  }

  void awaitPeers() throws IOException, InterruptedException {
    for (Library proxy : running) {
      Node node = proxy.node();
      node.launcher()
          .await(
              "connect to its peers",
              PATIENCE,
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
