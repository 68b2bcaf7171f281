package org.lamina.node.planner;

import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.Peer;
import org.lamina.adapter.api.PeerFetch;
import org.lamina.adapter.api.PeerHoldings;
import org.lamina.adapter.api.PeerQuery;
import org.lamina.adapter.api.PeerTraffic;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.time.SlotGrid;
import org.lamina.node.planner.peer.RunningFetch;
import org.lamina.node.planner.snapshot.Choice;
import org.lamina.node.planner.snapshot.Effects;
import org.lamina.node.planner.snapshot.PeerOrder;

/** Two planners that are each other's peers, and the adapter between them played by hand. */
final class Pair {
  static final long FAST = 100_000_000;

  final Scene here = new Scene();
  final Scene there = new Scene();
  final Cooperation taker = here.planner.cooperation();
  final Cooperation giver = there.planner.cooperation();
  final String name;

  /** What the peer has been asked for and has not sent, by id. */
  final Map<Long, PeerFetch> open = new LinkedHashMap<>();

  final List<PeerQuery> queries = new ArrayList<>();
  final List<FillOrder> fills = new ArrayList<>();
  final List<Long> stopped = new ArrayList<>();
  final Map<Integer, Choice> choices = new TreeMap<>();

  /** The segments that have crossed, as "block:from-to". */
  final List<String> crossed = new ArrayList<>();

  boolean silent;

  boolean checking;

  Pair() {
    this("a", "b", "rtsp://127.0.0.1:7");
  }

  Pair(String name, String ownName, String url) {
    this.name = name;
    taker.use(List.of(new Peer(name, URI.create(url), "s", null)), ownName.replace("@", ""));
    giver.use(List.of(new Peer("b", URI.create("rtsp://127.0.0.1:8"), "s", null)), "");
    taker.connected(name);
  }

  /** Carries out what the taker has decided; queries are answered at once. */
  void settle() {
    Effects effects = here.planner.effects();
    fills.addAll(effects.starts());
    stopped.addAll(effects.stops());
    effects.choices().forEach(choice -> choices.put(choice.number(), choice));
    for (PeerOrder order : effects.orders()) {
      if (order instanceof PeerOrder.Fetch take) {
        open.put(take.fetch().id(), take.fetch());
      } else if (order instanceof PeerOrder.Release release) {
        open.remove(release.fetch());
      } else if (order instanceof PeerOrder.Query inquire) {
        queries.add(inquire.query());
        if (!silent) {

          PeerHoldings reply = there.planner.peerService().reply("b", inquire.query());
          taker.replied(name, inquire.id(), checking ? reply.whileChecking() : reply);
        }
      }
    }
    if (!effects.orders().isEmpty()) {
      settle();
    }
  }

  /** The peer sends all that it has been asked for, at a rate, and no time passes. */
  void deliver(long bitsPerSecond) {
    settle();
    while (!open.isEmpty()) {
      PeerFetch fetch = open.remove(open.keySet().iterator().next());
      long bytes = RunningFetch.bytes(fetch.block(), fetch.from(), fetch.to());
      Block block = Scene.block(fetch.title(), fetch.block().id().number());
      crossed.add(block.id().number() + ":" + fetch.from() + "-" + fetch.to());
      taker.measured(name, new PeerTraffic(bytes, 8_000_000 * bytes / bitsPerSecond, 0));
      List<Integer> layers = taker.fetched(name, fetch.id(), block, fetch.to());
      if (!layers.isEmpty()) {
        taker.written(fetch.id(), block, layers, true);
      }
      settle();
    }
  }

  /** Time passes in which the peer sends nothing. */
  void stall(int millis) {
    here.now = here.now.plusMillis(millis);
    taker.measured(name, new PeerTraffic(0, millis * 1000L, 0));
    here.planner.tick();
    settle();
  }

  /** Asks for a block until the answer is no longer to wait, while the peer sends at a rate. */
  BlockSource play(UUID viewing, int block, long bitsPerSecond) throws Refusal {
    for (int attempt = 0; attempt < 5; attempt++) {
      BlockSource supply = block == 0 ? here.seek(viewing, 0) : here.next(viewing, block);
      deliver(bitsPerSecond);
      if (!(supply instanceof BlockSource.Waiting)) {
        return supply;
      }
    }
    throw new AssertionError("block " + block + " is never supplied");
  }

  /** From a block up to but not including another, in real time. */
  void watch(UUID viewing, int from, int to) throws Refusal {
    for (int block = from; block < to; block++) {
      play(viewing, block, FAST);
      here.pass(2);
      there.pass(2);
      deliver(FAST);
    }
  }

  List<Integer> ordered() {
    settle();
    return open.values().stream().map(fetch -> fetch.block().id().number()).toList();
  }

  List<Integer> filledFrom() {
    settle();
    return fills.stream().map(order -> SlotGrid.slot(order.from().time().micros())).toList();
  }
}
