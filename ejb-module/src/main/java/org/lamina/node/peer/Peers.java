package org.lamina.node.peer;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.DependsOn;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.Peer;
import org.lamina.node.cache.CacheBean;
import org.lamina.node.group.Announced;
import org.lamina.node.group.Group;
import org.lamina.node.group.LinkUse;
import org.lamina.node.group.Membership;
import org.lamina.node.group.ThisMember;
import org.lamina.node.planner.link.LinkShare;
import org.lamina.node.planner.snapshot.PeerSummary;
import org.lamina.node.planner.snapshot.RemoteTable;

/**
 * The registered peers and the group's members, kept in force. A change is committed before it
 * takes effect.
 */
@Singleton
@Startup
@DependsOn("CacheBean")
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class Peers {
  private static final int ROUND_MILLIS = 250;

  /**
   * Marks the key under which a link's traffic other than misses is published. No origin's name has
   * a slash.
   */
  private static final String LATER = "/later";

  @EJB private PeerTable table;
  @EJB private CacheBean cache;
  @EJB private Group group;
  @Inject private Event<PeersChanged> changed;
  @Resource private ManagedScheduledExecutorService scheduler;

  /**
   * Held during calls to the database. The bean's own monitor is not, since the scheduler's thread
   * needs it.
   */
  private final Object changing = new Object();

  private volatile List<Peer> registered = List.of();
  private List<Peer> inForce = List.of();
  private @Nullable Future<?> rounds;

  @PostConstruct
  void start() {
    reload();
    if (ThisMember.isInGroup()) {
      rounds =
          scheduler.scheduleWithFixedDelay(this::round, ROUND_MILLIS, ROUND_MILLIS, MILLISECONDS);
    }
  }

  @PreDestroy
  void stop() {
    Optional.ofNullable(rounds).ifPresent(task -> task.cancel(false));
  }

  /** Adds or replaces a peer, and tells whether it is new. */
  public boolean put(Peer peer) {
    return !change(peer.name(), () -> table.put(peer));
  }

  /** Tells whether there was such a peer. */
  public boolean remove(String name) {
    return isRegistered(name) && change(name, () -> table.remove(name));
  }

  public Optional<Peer> find(String name) {
    return registered.stream().filter(peer -> peer.name().equals(name)).findFirst();
  }

  /** All peers in order of name, the members of the group included. */
  public List<PeerSummary> summaries() {
    return cache.planner().ask(planner -> planner.status().peers());
  }

  public RemoteTable remoteTable() {
    return cache.planner().ask(planner -> planner.status().remoteTable());
  }

  public void announced(@Observes Announced announced) {
    if (announced.topic().equals(Announced.PEERS)) {
      reload();
    }
  }

  private boolean change(String name, Runnable commit) {
    boolean existed;
    synchronized (changing) {
      existed = isRegistered(name);
      commit.run();
      changed.fire(new PeersChanged());
      reload();
    }
    group.announce(Announced.PEERS);
    return existed;
  }

  private boolean isRegistered(String name) {
    return find(name).isPresent();
  }

  private void reload() {
    synchronized (changing) {
      registered = table.load();
      apply();
    }
  }

  private synchronized void apply() {
    Membership membership = group.membership();
    List<Peer> all = new ArrayList<>(registered);
    new TreeMap<>(membership.members())
        .forEach(
            (name, url) -> {
              if (!name.equals(membership.self())) {
                all.add(new Peer(PeerSummary.MEMBER + name, url, membership.secret(), null));
              }
            });
    if (!all.equals(inForce)) {
      cache.planner().tell(planner -> planner.cooperation().use(all, ThisMember.NAME));
      cache.planner().peers().use(all);
      inForce = all;
    }
  }

  /** A failure is logged and not thrown, which would cancel every later round. */
  private void round() {
    try {
      apply();
      shareLinks();
    } catch (RuntimeException failure) {
      Logger.getLogger(Peers.class.getName())
          .warning("The group's members could not be followed: " + failure);
    }
  }

  private void shareLinks() {
    Map<String, LinkShare> others = new HashMap<>();
    group
        .othersUse()
        .forEach(
            (key, use) ->
                others.merge(
                    key.replace(LATER, ""),
                    key.endsWith(LATER)
                        ? new LinkShare(0, use.bitsPerSecond(), 0)
                        : new LinkShare(use.bitsPerSecond(), 0, use.sessions()),
                    LinkShare::plus));
    Map<String, LinkShare> ownShares =
        cache
            .planner()
            .ask(
                planner -> {
                  planner.traffic().takenByOthers(others);
                  return planner.traffic().taken();
                });
    Map<String, LinkUse> own = new HashMap<>();
    ownShares.forEach(
        (name, taken) -> {
          own.put(name, new LinkUse(taken.forMisses(), taken.sessions()));
          own.put(name + LATER, new LinkUse(taken.forLater(), 0));
        });
    group.publishUse(own);
  }
}
