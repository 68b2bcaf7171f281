package org.lamina.node.group;

import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.lamina.node.settings.Conflict;
import org.lamina.node.settings.JsonText;

/**
 * Who is in the group. The grid alone says who is alive; an entry only describes a member. Every
 * member has a copy of all entries, so reading asks nobody.
 */
final class MemberList {
  private final Supplier<String> ownKey;
  private final Supplier<List<String>> liveKeys;
  private final Map<String, String> entries;
  private final String self;
  private final URI url;
  private volatile boolean ready;
  private volatile Map<String, LinkUse> use = Map.of();

  /**
   * A member's key is new at each start, so that it inherits no dead member's readiness.
   *
   * @param liveKeys oldest member first, in the same order everywhere
   * @param entries shared by all members: each one's {@link MemberInfo} as JSON, by its key
   */
  MemberList(
      String self,
      URI url,
      Supplier<String> ownKey,
      Supplier<List<String>> liveKeys,
      Map<String, String> entries) {
    this.self = self;
    this.url = url;
    this.ownKey = ownKey;
    this.liveKeys = liveKeys;
    this.entries = entries;
  }

  void ready(boolean now) {
    ready = now;
    publish();
  }

  /** The others learn of it at the next {@link #publish}. */
  void use(Map<String, LinkUse> byOrigin) {
    use = Map.copyOf(byOrigin);
  }

  /** May wait for another member. Synchronized, so that an older entry never replaces a newer. */
  synchronized void publish() {
    entries.put(ownKey.get(), JsonText.of(new MemberInfo(self, url, ready, use)));
  }

  /** The live members, ready or not, oldest first. */
  List<MemberInfo> present() {
    return liveKeys.get().stream()
        .flatMap(key -> Stream.ofNullable(entries.get(key)))
        .map(entry -> JsonText.parse(entry, MemberInfo.class))
        .toList();
  }

  /** The names of the other members that are ready. */
  List<String> others() {
    return serving().map(MemberInfo::name).filter(name -> !name.equals(self)).toList();
  }

  /** Refuses if another member is ready and is not among those that have answered. */
  void requireAnswersFromAll(Set<String> answered) {
    List<String> silent = others().stream().filter(name -> !answered.contains(name)).toList();
    if (!silent.isEmpty()) {
      throw new Conflict(
          String.join(", ", silent) + " did not confirm, and may still have a copy; try again");
    }
  }

  /** The oldest member that is ready. */
  Optional<String> timekeeper() {
    return serving().findFirst().map(MemberInfo::name);
  }

  /** The addresses of the members that are ready, and of this one even if it is not. */
  Map<String, URI> addresses() {
    Map<String, URI> addresses = new HashMap<>();
    serving().forEach(member -> addresses.put(member.name(), member.url()));
    addresses.put(self, url);
    return addresses;
  }

  /** By origin, summed over the other live members. */
  Map<String, LinkUse> othersUse() {
    Map<String, LinkUse> sum = new HashMap<>();
    present().stream()
        .filter(member -> !member.name().equals(self))
        .forEach(
            member ->
                member.use().forEach((origin, taken) -> sum.merge(origin, taken, LinkUse::plus)));
    return sum;
  }

  /** Drops the entries of members that have left. One that returns publishes its own again. */
  void sweep() {
    // In this order, so that the entry of a member that joins meanwhile stays.
    List<String> known = List.copyOf(entries.keySet());
    List<String> alive = liveKeys.get();
    known.stream().filter(key -> !alive.contains(key)).forEach(entries::remove);
  }

  private Stream<MemberInfo> serving() {
    return present().stream().filter(MemberInfo::ready);
  }
}
