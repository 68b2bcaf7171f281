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
final class DataGrid implements AutoCloseable {
  private final URI url;
  private final MemberList roster;
  private final MemberCalls calls;
  private volatile boolean ready;
  private volatile Map<String, LinkUse> use = Map.of();

  DataGrid(HazelcastInstance instance, URI url, Executor workers, Consumer<Asked> observers) {
    this.url = url;
    roster = new MemberList(instance);
    calls = new MemberCalls(instance, workers, observers);
  }

  MemberInfo own() {
    return new MemberInfo(ThisMember.NAME, url, ready, use);
  }

  void ready(boolean now) {
    ready = now;
    publish();
  }

  void use(Map<String, LinkUse> byOrigin) {
    use = Map.copyOf(byOrigin);
  }

  /** In turn, so that an older card never replaces a newer. */
  synchronized void publish() {
    roster.publish(own());
  }

  MemberList roster() {
    return roster;
  }

  /** Oldest first. */
  List<MemberInfo> serving() {
    return roster.present().stream().filter(MemberInfo::ready).toList();
  }

  List<String> others() {
    return serving().stream()
        .map(MemberInfo::name)
        .filter(name -> !name.equals(ThisMember.NAME))
        .toList();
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
