package org.lamina.node.cache;

import static java.util.concurrent.TimeUnit.SECONDS;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.DependsOn;
import jakarta.ejb.EJB;
import jakarta.ejb.EJBException;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.resource.ResourceException;
import java.io.IOException;
import java.time.Clock;
import java.time.ZoneId;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.lamina.adapter.api.HlsReply;
import org.lamina.adapter.api.HlsRequest;
import org.lamina.adapter.api.MediaCommands;
import org.lamina.adapter.api.RtspConnection;
import org.lamina.adapter.api.RtspConnectionFactory;
import org.lamina.adapter.api.SourceKind.Capability;
import org.lamina.media.Refusal;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.OriginMoved;
import org.lamina.node.origin.Origins;
import org.lamina.node.origin.OriginsChanged;
import org.lamina.node.planner.Planner;
import org.lamina.node.planner.link.OriginProfile;
import org.lamina.node.planner.snapshot.CacheChange;
import org.lamina.node.planner.snapshot.StandingsChanged;
import org.lamina.node.planner.snapshot.Troubled;
import org.lamina.node.policy.Policies;
import org.lamina.node.policy.Policy;

/**
 * Holds the node's planner, runs its timer, and keeps it up to date with the origins and the
 * policy. The container holds every call back until the index has loaded.
 */
@Singleton
@Startup
@DependsOn({"Origins", "Policies", "Group"})
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class CacheBean {
  @EJB private Origins origins;
  @EJB private Policies policies;
  @Inject private CacheLoader loader;
  @Inject private Event<CacheChange> cacheEvents;
  @Inject private Event<StandingsChanged> standingEvents;
  @Inject private Event<Troubled> troubleEvents;
  @Resource private ManagedScheduledExecutorService scheduler;
  @Resource private ManagedThreadFactory threads;

  @Resource(lookup = "java:app/lamina/rtsp")
  private RtspConnectionFactory connections;

  private Function<String, Optional<Origin>> directory;
  private RtspConnection adapter;
  private LockedPlanner locked;
  private Future<?> ticking;

  /** Has a thread of its own, since the shared scheduler's tasks wait for the database. */
  private ScheduledExecutorService alarms;

  private volatile boolean ready;

  @PostConstruct
  void start() {
    directory = origins.directory();
    alarms = Executors.newSingleThreadScheduledExecutor(threads);
    Planner planner =
        new Planner(policies.current(), this::source, Clock.system(ZoneId.systemDefault()));
    try {
      adapter = connections.getConnection();
      loader.load(planner, adapter, alarms);
    } catch (ResourceException | IOException failure) {
      throw new EJBException("cannot open the cache: " + failure.getMessage(), failure);
    }
    locked =
        new LockedPlanner(
            planner, adapter, alarms, cacheEvents::fire, standingEvents::fire, troubleEvents::fire);
    ticking = scheduler.scheduleWithFixedDelay(locked::tick, 1, 1, SECONDS);
    tellOrigins();
    ready = true;
  }

  @PreDestroy
  void stop() {
    ready = false;
    ticking.cancel(false);
    adapter.close();
    alarms.shutdownNow();
  }

  public boolean ready() {
    return ready;
  }

  /** The same object until the node stops, so a bean on a viewer's path may keep it. */
  public LockedPlanner planner() {
    return locked;
  }

  /** The connection that carries out the planner's effects. It too may be kept. */
  public MediaCommands adapter() {
    return adapter;
  }

  /** The adapter's HLS, for the HTTP ports to keep. It refuses while the node starts or stops. */
  public Function<HlsRequest, CompletableFuture<HlsReply>> hls() {
    return request ->
        ready
            ? adapter.hls(request)
            : CompletableFuture.failedFuture(
                new Refusal(Refusal.Kind.UNAVAILABLE, "the node is starting or stopping"));
  }

  public void originMoved(@Observes OriginMoved event) {
    locked.tell(planner -> planner.lookups().originMoved(event.name()));
  }

  public void originsChanged(@Observes OriginsChanged event) {
    tellOrigins();
  }

  public void policyChanged(@Observes Policy policy) {
    locked.tell(planner -> planner.use(policy));
  }

  /** Synchronized, so that an older list of origins never replaces a newer. */
  private synchronized void tellOrigins() {
    adapter.useOrigins(
        origins.list().stream().collect(Collectors.toMap(Origin::name, Origin::upstream)));
  }

  private Optional<OriginProfile> source(String name) {
    return directory
        .apply(name)
        .map(
            origin ->
                new OriginProfile(
                    origin.upstream(),
                    Objects.requireNonNullElse(origin.maxSessions(), Integer.MAX_VALUE),
                    origin.upstream().is(Capability.SINGLE_LAYERS),
                    origin.bitsPerSecond(),
                    origin.schedule(),
                    origin.link(),
                    origin.neverThin()));
  }
}
