package org.lamina.lab.links;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.lamina.lab.load.Audience;
import org.lamina.lab.load.Transport;
import org.lamina.lab.load.Visit;
import org.lamina.lab.rig.Node;

/** A node, with the origins and titles that trials use. A title is given as {@code origin/path}. */
final class TrialNode {
  /** Marks the origins whose titles stay cached from run to run. */
  private static final String KEPT = "kept-";

  private static final Duration FRESH = Duration.ofMillis(400);

  private final Node node;
  private final Map<Clip, String> preloads = new HashMap<>();
  private @Nullable JsonNode viewings;
  private long viewingsNanos;

  TrialNode(Node node) {
    this.node = node;
  }

  Node node() {
    return node;
  }

  /**
   * Undoes what earlier trials did, and gives the policy these fields and otherwise its defaults.
   */
  void reset(Map<String, Object> policy) throws IOException, InterruptedException {
    List<JsonNode> origins = new ArrayList<>();
    node.get("origins").path("items").forEach(origins::add);
    // Those that share another's link go before it.
    origins.sort(Comparator.comparing(origin -> !origin.has("link")));
    for (JsonNode origin : origins) {
      if (!origin.path("name").asText().startsWith(KEPT)) {
        node.call("DELETE", "origins/" + origin.path("name").asText(), Map.of());
      }
    }
    Map<String, @Nullable Object> fields = new HashMap<>();
    node.get("policy").fieldNames().forEachRemaining(field -> fields.put(field, null));
    fields.putAll(policy);
    node.call("PATCH", "policy", fields);
  }

  /** Has the node load the classes that a viewing needs, which would hold up the first trials. */
  void warmUp(Clip clip) throws IOException, InterruptedException {
    Visit visit = new Visit(node.title("127.0.0.1", cold(clip)), Duration.ZERO, Duration.ZERO);
    try (Audience audience = new Audience(List.of(visit), Transport.UDP_FEEDBACK)) {
      Map<String, Long> faults = audience.playUntilAllStarted(Duration.ofMinutes(1));
      if (!faults.isEmpty()) {
        throw new IOException("the node plays nothing: " + String.join("; ", faults.keySet()));
      }
    }
  }

  /** The viewings under way. All traces of one moment share an answer, to spare the node. */
  synchronized JsonNode viewings() throws IOException, InterruptedException {
    if (viewings == null || System.nanoTime() - viewingsNanos > FRESH.toNanos()) {
      viewings = node.get("viewings").path("items");
      viewingsNanos = System.nanoTime();
    }
    return viewings;
  }

  /** Registers an origin under a new name, and returns that. */
  String register(Map<String, Object> settings) throws IOException, InterruptedException {
    String name = UUID.randomUUID().toString();
    register(name, settings);
    return name;
  }

  /** The players are in other namespaces, so the origin is opened to them. */
  void register(String name, Map<String, Object> settings)
      throws IOException, InterruptedException {
    Map<String, Object> fields = new HashMap<>(settings);
    fields.put("allow", "anyone");
    node.call("PUT", "origins/" + name, fields);
  }

  /** A title of which the node knows nothing. */
  String cold(Clip clip) throws IOException, InterruptedException {
    return register(Map.of("url", Testbed.ORIGIN)) + "/" + clip.fileName();
  }

  /** A title that is whole on disk; the first time, that takes as long as it lasts. */
  String cached(Clip clip) throws IOException, InterruptedException {
    String origin = KEPT + clip.name();
    String id;
    synchronized (preloads) {
      id = preloads.get(clip);
      if (id == null) {
        register(origin, Map.of("url", Testbed.ORIGIN));
        id = preload(origin, clip);
        preloads.put(clip, id);
      }
    }
    String state = awaitPreload(id, Duration.ofSeconds(2L * clip.seconds() + 30));
    if (!state.equals("done")) {
      throw new IOException("the preload of " + clip.fileName() + " is " + state);
    }
    return origin + "/" + clip.fileName();
  }

  /** Orders a preload, and returns its id. */
  String preload(String origin, Clip clip) throws IOException, InterruptedException {
    return node.orderPreload(origin, clip.fileName());
  }

  void awaitPreloads(List<String> ids) throws IOException, InterruptedException {
    for (String id : ids) {
      String state = awaitPreload(id, Duration.ofMinutes(3));
      if (!state.equals("done")) {
        throw new IOException("a preload is " + state);
      }
    }
  }

  /** Waits until a preload has ended or the time is up, and returns its state with any cause. */
  String awaitPreload(String id, Duration limit) throws IOException, InterruptedException {
    long end = System.nanoTime() + limit.toNanos();
    while (true) {
      JsonNode preload = node.get("preloads/" + id);
      String state = preload.path("state").asText();
      if (state.equals("done")) {
        return state;
      }
      if (state.equals("failed") || System.nanoTime() - end > 0) {
        return (state + " " + preload.path("cause").asText()).strip();
      }
      node.launcher().runFor(Duration.ofSeconds(1));
    }
  }
}
