package org.lamina.lab.links;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.lamina.lab.figure.Finding;
import org.lamina.lab.figure.Table;
import org.lamina.lab.net.ShapedLink;

/**
 * Second by second, what a trial's first link carries, beside what the node says of its viewings.
 */
final class Trace {
  private static final List<String> VIEW =
      List.of(
          "positionSeconds",
          "control",
          "bitsPerSecond",
          "allowedBitsPerSecond",
          "roundTripMillis",
          "loss",
          "layers",
          "pictures",
          "droppedPictures",
          "retransmittedPackets");

  private final TrialNode trialNode;
  private final Table table =
      new Table(
          "s",
          "link kbit/s",
          "link loss",
          "queue B",
          "position",
          "control",
          "bit/s",
          "allowed",
          "rtt ms",
          "loss",
          "layers",
          "pictures",
          "dropped",
          "resent",
          "");
  private final List<ShapedLink> links = new CopyOnWriteArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private ShapedLink.@Nullable Counters first;
  private ShapedLink.@Nullable Counters last;

  Trace(TrialNode trialNode) {
    this.trialNode = trialNode;
  }

  void follow(ShapedLink link) {
    links.add(link);
  }

  void note(String event) {
    synchronized (notes) {
      notes.add(event);
    }
  }

  /** Adds a row for each viewing on the trial's links, or one if there is none. */
  synchronized void sample() throws IOException, InterruptedException {
    if (links.isEmpty()) {
      return;
    }
    ShapedLink.Counters now = links.get(0).counters();
    if (first != null && last != null) {
      List<String> path =
          List.of(
              Long.toString(Math.round((now.nanos() - first.nanos()) / 1e9)),
              Long.toString(Math.round(now.bitsPerSecondSince(last) / 1e3)),
              Finding.percent(now.lossSince(last)),
              Long.toString(now.queuedBytes()));
      for (JsonNode viewing : viewings()) {
        List<String> row = new ArrayList<>(path);
        VIEW.forEach(field -> row.add(text(viewing.path(field))));
        synchronized (notes) {
          row.add(String.join("; ", notes));
          notes.clear();
        }
        table.add(row.toArray());
      }
    } else {
      first = now;
    }
    last = now;
  }

  synchronized String text() {
    return table.aligned();
  }

  private List<JsonNode> viewings() throws IOException, InterruptedException {
    List<JsonNode> ours = new ArrayList<>();
    for (JsonNode viewing : trialNode.viewings()) {
      if (links.stream()
          .anyMatch(link -> link.farAddress().equals(viewing.path("address").asText()))) {
        ours.add(viewing);
      }
    }
    ours.sort(Comparator.comparing(viewing -> viewing.path("startedAt").asText()));
    return ours.isEmpty() ? List.of(MissingNode.getInstance()) : ours;
  }

  private static String text(JsonNode value) {
    return value.isFloatingPointNumber() ? Table.decimal(value.asDouble(), 3) : value.asText();
  }
}
