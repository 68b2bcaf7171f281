package org.lamina.node.group;

import com.hazelcast.core.HazelcastInstance;
import java.net.URI;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** This member in Payara's Data Grid. */
final class Grid implements AutoCloseable {
  private final URI url;
  private final Roster roster;
  private final Calls calls;
  private volatile boolean ready;
  private volatile Map<String, Use> use = Map.of();

  Grid(HazelcastInstance instance, URI url, Executor workers, Consumer<Asked> observers) {
    this.url = url;
    roster = new Roster(instance);
    calls = new Calls(instance, workers, observers);
  }

  Card own() {
    return new Card(Self.NAME, url, ready, use);
  }

  void ready(boolean now) {
    ready = now;
    publish();
  }

  void use(Map<String, Use> byOrigin) {
    use = Map.copyOf(byOrigin);
  }

  /** In turn, so that an older card never replaces a newer. */
  synchronized void publish() {
    roster.publish(own());
  }

  Roster roster() {
    return roster;
  }

  /** Oldest first. */
  List<Card> serving() {
    return roster.present().stream().filter(Card::ready).toList();
  }

  List<String> others() {
    return serving().stream().map(Card::name).filter(name -> !name.equals(Self.NAME)).toList();
  }

  Map<String, List<String>> ask(
      Collection<String> members, String subject, List<String> arguments, Duration patience) {
    return calls.ask(members, subject, arguments, patience, name -> others().contains(name));
  }

  @Override
  public void close() {
    calls.close();
  }
}
