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
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.resource.ResourceException;
import java.io.IOException;
import java.time.Clock;
import java.time.ZoneId;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.BlockRequest;
import org.lamina.adapter.api.BlockSource;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.FillOutcome;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.api.Lookup;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.adapter.api.RtspConnection;
import org.lamina.adapter.api.RtspConnectionFactory;
import org.lamina.adapter.api.Trouble;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.api.Viewer;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.block.SegmentId;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.node.count.Reading;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.OriginMoved;
import org.lamina.node.origin.Origins;
import org.lamina.node.origin.OriginsChanged;
import org.lamina.node.pin.SetAsideTable;
import org.lamina.node.planner.Planner;
import org.lamina.node.planner.Source;
import org.lamina.node.planner.index.CachedTitle;
import org.lamina.node.planner.peer.PeerState;
import org.lamina.node.planner.snapshot.CacheChange;
import org.lamina.node.planner.snapshot.CacheUsage;
import org.lamina.node.planner.snapshot.HeldTitle;
import org.lamina.node.planner.snapshot.Page;
import org.lamina.node.planner.snapshot.StandingsChanged;
import org.lamina.node.planner.snapshot.TitleSummary;
import org.lamina.node.planner.snapshot.Troubled;
import org.lamina.node.policy.Policies;
import org.lamina.node.policy.Policy;
import org.lamina.node.viewing.OpenViewings;
import org.lamina.node.viewing.ViewingSummary;

/** The cache: what the adapter asks and tells, and what the console and the API read. */
@Singleton
@Startup
@DependsOn({"Origins", "Policies", "Group", "ViewingRecovery"})
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class CacheBean {
  @EJB private Origins origins;
  @EJB private Policies policies;
  @EJB private CacheTable table;
  @EJB private SetAsideTable setAsideTable;
  @Resource private ManagedScheduledExecutorService scheduler;
  @Inject private Event<CacheChange> cacheEvents;
  @Inject private Restoration restoration;
  @Inject private Event<StandingsChanged> standingEvents;
  @Inject private Event<ViewingSummary> viewingEvents;
  @Inject private Event<Troubled> troubleEvents;

  @Resource(lookup = "java:app/lamina/rtsp")
  private RtspConnectionFactory connections;

  private Function<String, Optional<Origin>> directory;
  private OpenViewings viewings;
  private RtspConnection adapter;
  private LockedPlanner desk;
  private Future<?> ticking;
  private volatile boolean ready;

  @PostConstruct
  void start() {
    directory = origins.directory();
    Planner planner =
        new Planner(policies.current(), this::source, Clock.system(ZoneId.systemDefault()));
    try {
      adapter = connections.getConnection();

      Set<CacheChange> corrections =
          new Reconciliation(planner, adapter).run(table.load(), setAsideTable.toSpare());
      setAsideTable.writeAll(planner.titles().setAsides().all());
      restoration.into(planner);
      planner.titles().restored();
      new LockedPlanner(planner, adapter, corrections::add, standingEvents::fire, trouble -> {})
          .shrink();
      table.write(states(planner, corrections));
    } catch (ResourceException | IOException failure) {
      throw new EJBException("cannot open the cache: " + failure.getMessage(), failure);
    }
    viewings =
        new OpenViewings(
            planner.counters(),
            name ->
                directory.apply(name).filter(origin -> origin.upstream().isLibrary()).isPresent());
    desk =
        new LockedPlanner(
            planner, adapter, cacheEvents::fire, standingEvents::fire, troubleEvents::fire);
    ticking = scheduler.scheduleWithFixedDelay(desk::tick, 1, 1, SECONDS);
    tellOrigins();
    adapter.admitViewers();
    ready = true;
  }

  /** Records as ended any viewing whose end the adapter has not reported by now. */
  @PreDestroy
  void stop() {
    ready = false;
    ticking.cancel(false);
    viewings()
        .forEach(viewing -> record(viewing.id(), viewing.delivery(), "the node stopped", false));
    adapter.close();
  }

  public boolean ready() {
    return ready;
  }

  /** For the other beans of this package. */
  public LockedPlanner desk() {
    return desk;
  }

  public Lookup lookUp(TitleName name, Viewer viewer) throws Refusal {
    return lookUpFor(name, viewer.peer());
  }

  public Lookup lookUp(TitleName name) throws Refusal {
    return lookUpFor(name, null);
  }

  private Lookup lookUpFor(TitleName name, @Nullable String peer) throws Refusal {
    if (origins.find(name.origin()).filter(Origin::isWeb).isPresent()) {
      throw new Refusal(
          Refusal.Kind.NOT_FOUND,
          "the origin "
              + name.origin()
              + " is a web origin and has no titles; its objects are at /web/"
              + name.origin()
              + "/ over HTTP");
    }
    return desk.decide(planner -> planner.titles().lookUp(name, peer));
  }

  public Title described(TitleName name, Upstream upstream, Description description)
      throws Refusal {
    return desk.decide(planner -> planner.titles().described(name, upstream, description));
  }

  public boolean isPermanent(TitleName name) {
    return desk.ask(planner -> planner.titles().isPermanent(name));
  }

  public void outdated(Title title, String cause) {
    desk.tell(planner -> planner.titles().outdated(title, cause));
  }

  /** A viewing whose start cannot be recorded does not start. */
  public void viewingStarted(UUID viewing, Title title, Viewer viewer) throws Refusal {
    if (!ready) {
      throw new Refusal(Refusal.Kind.UNAVAILABLE, "the node is stopping");
    }
    CachedTitle watched =
        desk.decide(
            planner -> {
              planner.viewingStarted(viewing, title, viewer.peer());
              CachedTitle known = planner.index().ofEdition(title.edition());
              return known == null ? new CachedTitle(title) : known;
            });
    ViewingSummary started = viewings.start(viewing, watched, viewer);
    try {
      audit(started);
    } catch (RuntimeException unrecorded) {
      desk.tell(planner -> planner.viewingEnded(viewing));
      viewings.forget(viewing);
      throw unrecorded;
    }
  }

  public BlockSource supply(BlockRequest want) throws Refusal {
    return desk.decide(planner -> planner.supply(want));
  }

  public Optional<BlockSource.Stored> fallback(BlockRequest want) throws Refusal {
    return desk.decide(planner -> planner.fallback(want));
  }

  public void played(UUID viewing, PlayedPart stretch) {
    viewings.played(viewing, stretch);
    desk.tell(planner -> planner.played(viewing, stretch));
  }

  public void viewingEnded(UUID viewing, DeliveryStats delivery, String cause, boolean failed) {
    desk.tell(planner -> planner.viewingEnded(viewing));
    record(viewing, delivery, cause, failed);
  }

  public void fillDescribed(long fill, long statedBitsPerSecond) {
    desk.tell(planner -> planner.traffic().fillDescribed(fill, statedBitsPerSecond));
  }

  public void fillAllowed(long fill, Caching caching) {
    desk.tell(planner -> planner.fillAllowed(fill, caching));
  }

  public void fillMeasured(long fill, FillTraffic transit) {
    desk.tell(planner -> planner.traffic().fillMeasured(fill, transit));
  }

  public void fillReached(long fill, Landmark blockStart) {
    desk.tell(planner -> planner.fillReached(fill, blockStart));
  }

  public void blockFilled(long fill, Block block) {
    List<Integer> layers = desk.ask(planner -> planner.admit(fill, block));
    if (!layers.isEmpty()) {
      boolean written = desk.write(block.id(), () -> adapter.store(fill, block, layers));
      desk.tell(planner -> planner.written(fill, block, layers, written));
    }
  }

  public void blockHasAHole(BlockId block) {
    desk.tell(planner -> planner.blockHasAHole(block));
  }

  public void blockHeld(long fill) {
    desk.tell(planner -> planner.blockHeld(fill));
  }

  public void fillLeapt(long fill, MediaTime from, MediaTime to) {
    desk.tell(planner -> planner.fillLeapt(fill, from, to));
  }

  public void blockSpoilt(long fill, Landmark blockStart) {
    desk.tell(planner -> planner.blockSpoilt(fill, blockStart));
  }

  public void fillEnded(long fill, FillOutcome outcome) {
    desk.tell(planner -> planner.fillEnded(fill, outcome));
  }

  public void segmentUnreadable(SegmentId segment, String cause) {
    String dropped =
        "layer %d of block %d was dropped from the disk: %s"
            .formatted(segment.layer(), segment.block().number(), cause);
    desk.tell(
        planner -> {
          if (planner.segmentUnreadable(segment)) {
            planner.troubled(segment.block(), Trouble.Kind.DAMAGED, dropped);
          }
        });
  }

  /** In order of name; those of one origin, or all. */
  public Page<TitleSummary> titles(@Nullable String origin, int offset, int limit) {
    return desk.ask(
        planner -> {
          Collection<CachedTitle> all = planner.index().titles(origin);
          return new Page<>(
              all.stream()
                  .skip(offset)
                  .limit(limit)
                  .map(title -> IndexSnapshots.summary(planner.titles(), title))
                  .toList(),
              all.size());
        });
  }

  public Optional<TitleSummary> title(UUID id) {
    return desk.ask(
        planner -> find(planner, id).map(title -> IndexSnapshots.summary(planner.titles(), title)));
  }

  /** Drops what is cached of a title, and tells whether there is such a title. */
  public boolean purge(UUID id) {
    desk.tell(planner -> find(planner, id).ifPresent(planner.titles()::purge));
    return desk.ask(planner -> find(planner, id).isPresent());
  }

  /** Those under way, oldest first. */
  public List<ViewingSummary> viewings() {
    return viewings.current(adapter.deliveries());
  }

  /** Cuts a viewing off, for a reason in words. */
  public void endViewing(UUID id, String cause) {
    adapter.endViewing(id, cause);
  }

  /** One that is under way, as it started. */
  public Optional<ViewingSummary> viewing(UUID id) {
    return viewings.started(id);
  }

  /** Answers like {@link #viewing}, without a call through the container. */
  public Function<UUID, Optional<ViewingSummary>> openViewings() {
    return viewings::started;
  }

  /** Takes what has been counted since the last call, so it is for one caller only. */
  public Reading takeReading() {
    int viewers = viewings.measure(adapter.deliveries());
    Reading.Levels levels = desk.ask(Planner::levels);
    return new Reading(desk.counters().take(), viewers, levels);
  }

  public CacheUsage usage() {
    return desk.ask(IndexSnapshots::usage);
  }

  /** How long before its time a block is ordered from an origin, at the least. */
  public MediaTime lookAhead(String origin) {
    return desk.ask(planner -> planner.lookAhead(origin));
  }

  /**
   * What is on disk of a title now; empty if the title is gone.
   *
   * @param blockNumbers null for all
   */
  public Optional<HeldTitle> held(UUID title, @Nullable Set<Integer> blockNumbers) {
    return desk.ask(
        planner -> find(planner, title).map(found -> IndexSnapshots.held(found, blockNumbers)));
  }

  public void originMoved(@Observes OriginMoved event) {
    desk.tell(planner -> planner.titles().originMoved(event.name()));
  }

  public void originsChanged(@Observes OriginsChanged event) {
    tellOrigins();
  }

  public void policyChanged(@Observes Policy policy) {
    desk.tell(planner -> planner.use(policy));
  }

  private void record(UUID viewing, DeliveryStats delivery, String cause, boolean failed) {
    desk.ask(planner -> viewings.end(viewing, delivery, cause, failed)).ifPresent(this::audit);
  }

  /** What another member relays is audited there, with its real viewer. */
  private void audit(ViewingSummary viewing) {
    if (!PeerState.isMember(viewing.viewer().peer())) {
      viewingEvents.fire(viewing);
    }
  }

  /** In turn, so that an older list never replaces a newer. */
  private synchronized void tellOrigins() {
    adapter.useOrigins(
        origins.list().stream()
            .filter(origin -> !origin.isWeb())
            .collect(Collectors.toMap(Origin::name, Origin::upstream)));
  }

  private Optional<Source> source(String name) {
    return directory
        .apply(name)
        .map(
            origin ->
                new Source(
                    origin.upstream(),
                    Objects.requireNonNullElse(origin.maxSessions(), Integer.MAX_VALUE),
                    false,
                    origin.bitsPerSecond(),
                    origin.schedule(),
                    origin.link(),
                    origin.neverThin()));
  }

  private static Optional<CachedTitle> find(Planner planner, UUID id) {
    return Optional.ofNullable(planner.index().withId(id));
  }

  private static List<TitleState> states(Planner planner, Set<CacheChange> changes) {
    return changes.stream()
        .map(CacheChange::title)
        .distinct()
        .map(
            id ->
                new TitleState(
                    id,
                    null,
                    find(planner, id).map(title -> IndexSnapshots.held(title, null)).orElse(null)))
        .toList();
  }
}
