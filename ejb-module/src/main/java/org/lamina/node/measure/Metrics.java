package org.lamina.node.measure;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.eclipse.microprofile.metrics.Counter;
import org.eclipse.microprofile.metrics.Metadata;
import org.eclipse.microprofile.metrics.MetricRegistry;
import org.eclipse.microprofile.metrics.Tag;
import org.lamina.node.count.Count;
import org.lamina.node.count.Counts;
import org.lamina.node.count.Reading;
import org.lamina.node.count.Subject;
import org.lamina.node.planner.link.PeerState;

/**
 * This member's counts since its start, as MicroProfile Metrics. Every series exists from the
 * start: no tag holds the name of an origin, a title, a peer or a viewer.
 */
final class Metrics {
  private static final Tag VIDEO = new Tag("kind", "video");
  private static final Tag WEB = new Tag("kind", "web");

  /** A counter that shows one count of a group of subjects, in units of so many. */
  private record Series(Counter counter, String group, Count count, int unit) {}

  private final MetricRegistry registry;
  private final List<Series> series = new ArrayList<>();
  private final Map<String, Counts> totals = new HashMap<>();
  private volatile Reading latest = new Reading(Map.of(), 0, new Reading.Levels(0, 0, 0, 0, 0));

  Metrics(MetricRegistry registry) {
    this.registry = registry;

    Metadata delivered = named("delivered_bytes", "Bytes sent to viewers");
    counter(delivered, "origin", Count.DELIVERED, VIDEO);
    counter(delivered, "origin", Count.WEB_DELIVERED, WEB);
    Metadata cached =
        named("cached_bytes", "Bytes sent to viewers from a disk: this node's or a peer's");
    counter(cached, "origin", Count.CACHED, VIDEO, new Tag("disk", "own"));
    counter(cached, "origin", Count.PEER_DELIVERED, VIDEO, new Tag("disk", "peer"));
    counter(cached, "origin", Count.WEB_CACHED, WEB, new Tag("disk", "own"));
    Metadata fetched = named("origin_bytes", "Bytes taken from origins");
    counter(fetched, "origin", Count.FROM_ORIGIN, VIDEO);
    counter(fetched, "origin", Count.WEB_FROM_ORIGIN, WEB);

    Metadata sent = named("peer_sent_bytes", "Bytes sent to peers");
    Metadata received = named("peer_received_bytes", "Bytes taken from peers");
    for (String group : List.of("registered", "member")) {
      counter(sent, group, Count.SENT, new Tag("peer", group));
      counter(received, group, Count.RECEIVED, new Tag("peer", group));
    }

    Metadata segments = named("evicted_segments", "Segments that have left the disk");
    Metadata bytes = named("evicted_bytes", "Bytes of the segments that have left the disk");
    for (Subject.Cause cause : Subject.Cause.values()) {
      counter(segments, cause.word(), Count.SEGMENTS, new Tag("cause", cause.word()));
      counter(bytes, cause.word(), Count.BYTES, new Tag("cause", cause.word()));
    }

    Metadata fills = named("fills", "Fills that have ended");
    counter(fills, "node", Count.FILLS_DONE, new Tag("outcome", "done"));
    counter(fills, "node", Count.FILLS_FAILED, new Tag("outcome", "failed"));
    counter(named("viewings", "Viewings that have started"), "node", Count.VIEWINGS);
    counter(named("startups", "Viewings that have been sent a key frame"), "node", Count.STARTUPS);
    millis(named("startup_milliseconds", "Their start-up times together"), Count.STARTUP_MICROS);
    counter(named("freezes", "Times that a frame was due and had not come"), "node", Count.FREEZES);
    millis(named("frozen_milliseconds", "The length of the freezes together"), Count.FROZEN_MICROS);

    gauge("viewers", "Viewings that are open", Reading::viewers);
    gauge("disk_bytes", "What the cache holds", now -> now.levels().diskBytes());
    gauge("disk_limit_bytes", "What the cache may hold", now -> now.levels().limitBytes());
    gauge("running_fills", "Fills that are under way", now -> now.levels().fills());
    gauge("peers", "Registered peers and other members", now -> now.levels().peers());
    gauge("connected_peers", "Peers that are connected", now -> now.levels().connectedPeers());
  }

  void add(Reading reading) {
    latest = reading;
    reading.counts().forEach((subject, counts) -> total(groupOf(subject)).add(counts));
    for (Series one : series) {
      long total = total(one.group()).get(one.count()) / one.unit();
      one.counter().inc(total - one.counter().getCount());
    }
  }

  private Counts total(String group) {
    return totals.computeIfAbsent(group, absent -> new Counts());
  }

  private static String groupOf(Subject subject) {
    if (subject instanceof Subject.Peer peer) {
      return PeerState.isMember(peer.name()) ? "member" : "registered";
    }
    if (subject instanceof Subject.Eviction eviction) {
      return eviction.cause().word();
    }
    return subject instanceof Subject.Origin ? "origin" : "node";
  }

  private void counter(Metadata name, String group, Count count, Tag... tags) {
    series.add(new Series(registry.counter(name, tags), group, count, 1));
  }

  private void millis(Metadata name, Count micros) {
    series.add(new Series(registry.counter(name), "node", micros, 1000));
  }

  private void gauge(String name, String description, ToLongFunction<Reading> level) {
    registry.gauge(named(name, description), () -> level.applyAsLong(latest));
  }

  private static Metadata named(String name, String description) {
    return Metadata.builder().withName("lamina_" + name).withDescription(description).build();
  }
}
