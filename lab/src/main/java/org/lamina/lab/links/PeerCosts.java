package org.lamina.lab.links;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.figure.Table;
import org.lamina.lab.net.DelayRelay;
import org.lamina.lab.net.ShapedLink;
import org.lamina.lab.rig.ResourceUse;

/**
 * What cooperation costs with the default policy, in bytes, CPU and memory. The second node takes
 * segments from the first.
 */
final class PeerCosts {
  /** A whole number of the intervals between pings. */
  private static final int IDLE_SECONDS = 20;

  /** Copies of the clip in a round: about a gigabit. */
  private static final int COPIES = 22;

  private static final int ROUNDS = 3;
  private static final int MORE_PEERS = 100;

  private final PeerPair pair;
  private final List<Finding> findings = new ArrayList<>();

  PeerCosts(PeerPair pair) {
    this.pair = pair;
  }

  List<Finding> run() throws IOException, InterruptedException {
    pair.reset(true, Map.of());
    TrialNode giver = pair.first();
    String watched = pair.newOrigin();
    String preloaded = pair.newOrigin();
    giver.awaitPreloads(
        List.of(giver.preload(watched, PeerPair.CLIP), giver.preload(preloaded, PeerPair.CLIP)));
    pair.connect();
    idle();
    overhead(preloaded);
    messages(watched, pair.newOrigin());
    // On the link, the kernel would charge the router's work to the sender.
    InetSocketAddress direct = loopback(giver.node().rtspPort());
    pair.connect(direct);
    cpu(Map.of("url", PeerPair.url(direct) + "/library"));
    footprint(direct);
    return findings;
  }

  private void idle() throws IOException, InterruptedException {
    ShapedLink.Counters before = pair.link().counters();
    pair.first().node().launcher().runFor(Duration.ofSeconds(IDLE_SECONDS));
    add(
        "an idle pair, on the wire",
        Math.round(pair.link().counters().bitsPerSecondSince(before) / 8) + " bytes/s");
  }

  private void overhead(String origin) throws IOException, InterruptedException {
    TrialNode taker = pair.second();
    long taken = pair.taken();
    ShapedLink.Counters before = pair.link().counters();
    taker.awaitPreloads(List.of(taker.preload(origin, PeerPair.CLIP)));
    double wire = pair.link().counters().bytes() - before.bytes();
    long segments = pair.taken() - taken;
    add(
        "a transfer: on the wire, of its " + segments + " segment bytes",
        Finding.percent(wire / segments));
    add(
        "a transfer: segment bytes, of the MP4 file",
        Finding.percent((double) segments / Files.size(pair.file())));
  }

  /** One viewing of a title that the peer holds, and one of a title that it lacks. */
  private void messages(String held, String lacked) throws IOException, InterruptedException {
    try (DelayRelay relay = new DelayRelay(pair.across(pair.first()), Duration.ZERO)) {
      pair.connect(loopback(relay.port()));
      perMinute("title at the peer", held, relay);
      perMinute("title not at the peer", lacked, relay);
    }
  }

  /** The messages are encrypted, so they are counted as all that is not segments. */
  private void perMinute(String what, String origin, DelayRelay relay)
      throws IOException, InterruptedException {
    long asked = relay.bytesFromClients();
    long answered = relay.bytesFromServer() - pair.taken();
    pair.play(pair.second(), origin).playToTheEnd();
    asked = relay.bytesFromClients() - asked;
    answered = relay.bytesFromServer() - pair.taken() - answered;
    double minutes = PeerPair.CLIP.seconds() / 60.0;
    add(
        "a minute of play, " + what,
        Math.round(asked / minutes)
            + " bytes asked, "
            + Math.round(answered / minutes)
            + " answered besides segments");
  }

  /** The titles are in the giver's library, which it caches far faster than they play. */
  private void cpu(Map<String, Object> parent) throws IOException, InterruptedException {
    TrialNode giver = pair.first();
    TrialNode taker = pair.second();
    List<String> names = IntStream.range(0, COPIES).mapToObj(copy -> copy + ".mp4").toList();
    Path library = giver.node().home().resolve("library");
    for (String name : names) {
      if (!Files.exists(library.resolve(name))) {
        Files.copy(pair.file(), library.resolve(name), StandardCopyOption.COPY_ATTRIBUTES);
      }
    }
    preload(giver, "library", names);
    for (int round = 1; round <= ROUNDS; round++) {
      long taken = pair.taken();
      double giving = cpuSeconds(giver);
      double taking = cpuSeconds(taker);
      preload(taker, taker.register(parent), names);
      giving = cpuSeconds(giver) - giving;
      taking = cpuSeconds(taker) - taking;
      double gigabits = 8e-9 * (double) (pair.taken() - taken);
      add(
          "CPU s/Gbit, round " + round + " of " + Table.decimal(gigabits, 2) + " Gbit",
          "giver "
              + Table.decimal(giving / gigabits, 2)
              + ", taker "
              + Table.decimal(taking / gigabits, 2));
    }
  }

  private static void preload(TrialNode proxy, String origin, List<String> paths)
      throws IOException, InterruptedException {
    List<String> ids = new ArrayList<>();
    for (String path : paths) {
      ids.add(proxy.node().orderPreload(origin, path));
    }
    proxy.awaitPreloads(ids);
  }

  private static double cpuSeconds(TrialNode proxy) throws IOException {
    return proxy
            .node()
            .server()
            .info()
            .totalCpuDuration()
            .orElseThrow(() -> new IOException("the node's CPU time cannot be read"))
            .toMillis()
        / 1e3;
  }

  /** The taker knows the giver under many names, each with its own connection. */
  private void footprint(InetSocketAddress giver) throws IOException, InterruptedException {
    ResourceUse accepting = resources(pair.first());
    ResourceUse dialling = resources(pair.second());
    for (int peer = 0; peer < MORE_PEERS; peer++) {
      pair.register(pair.second(), "more-" + peer, giver);
    }
    pair.awaitPeers();
    addGrowth("dialled", dialling, resources(pair.second()));
    addGrowth("accepted", accepting, resources(pair.first()));
  }

  private ResourceUse resources(TrialNode proxy) throws IOException, InterruptedException {
    return ResourceUse.withoutDirectMemory(proxy.node().server(), pair.workspace());
  }

  private void addGrowth(String how, ResourceUse before, ResourceUse after) {
    long threads = after.growthSince(before, ResourceUse.Resource.THREADS);
    long descriptors = after.growthSince(before, ResourceUse.Resource.DESCRIPTORS);
    long kilobytes = after.growthSince(before, ResourceUse.Resource.HEAP) / 1000;
    add(
        MORE_PEERS + " more connections " + how,
        threads + " threads, " + descriptors + " descriptors, " + kilobytes + " kB of heap");
  }

  private static InetSocketAddress loopback(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }

  private void add(String what, String measured) {
    System.err.println("Measured " + what + ": " + measured);
    findings.add(Finding.figure(what, measured));
  }
}
