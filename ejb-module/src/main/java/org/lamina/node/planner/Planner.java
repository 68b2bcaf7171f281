package org.lamina.node.planner;

import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.lamina.node.count.Counters;
import org.lamina.node.planner.admission.BudgetAllocator;
import org.lamina.node.planner.admission.CheckSessions;
import org.lamina.node.planner.admission.FillScheduler;
import org.lamina.node.planner.admission.LinkDemands;
import org.lamina.node.planner.admission.SessionQueue;
import org.lamina.node.planner.admission.ViewingAdmission;
import org.lamina.node.planner.catalog.CacheIndex;
import org.lamina.node.planner.catalog.Freshness;
import org.lamina.node.planner.catalog.RecentHoles;
import org.lamina.node.planner.catalog.SetAsides;
import org.lamina.node.planner.edition.Editions;
import org.lamina.node.planner.edition.EmptyTitles;
import org.lamina.node.planner.edition.TitleInvalidator;
import org.lamina.node.planner.eviction.BlocksInUse;
import org.lamina.node.planner.eviction.Evictor;
import org.lamina.node.planner.eviction.PeerMarks;
import org.lamina.node.planner.eviction.VictimChooser;
import org.lamina.node.planner.fill.RunningFills;
import org.lamina.node.planner.link.FillRoutes;
import org.lamina.node.planner.link.Links;
import org.lamina.node.planner.link.OriginProfile;
import org.lamina.node.planner.link.PeerStates;
import org.lamina.node.planner.peer.PeerAvailability;
import org.lamina.node.planner.peer.PeerQueries;
import org.lamina.node.planner.peer.PeerTrust;
import org.lamina.node.planner.peer.RunningFetches;
import org.lamina.node.planner.popularity.Popularity;
import org.lamina.node.planner.prefetch.FillSupervisor;
import org.lamina.node.planner.prefetch.PeerPrefetches;
import org.lamina.node.planner.prefetch.Prefetcher;
import org.lamina.node.planner.prefetch.Preloads;
import org.lamina.node.planner.prefetch.Repairs;
import org.lamina.node.planner.snapshot.Effects;
import org.lamina.node.planner.sourcing.LayerChooser;
import org.lamina.node.planner.sourcing.PeerMisses;
import org.lamina.node.planner.sourcing.SourceChooser;
import org.lamina.node.planner.sourcing.SourceEstimator;
import org.lamina.node.planner.strategy.replacement.ReplacementPolicies;
import org.lamina.node.planner.viewing.ActiveViewings;
import org.lamina.node.planner.viewing.WaitingViewings;
import org.lamina.node.policy.Policy;

/**
 * The way into the decisions, for the beans and the simulator alike. It builds the parts, each from
 * those below it, and hands out the ones that take events. After each call, {@link #effects} says
 * what is to be done.
 */
public final class Planner {
  private final Effects effects = Effects.none();
  private final Counters counters = new Counters();
  private final CacheIndex index = new CacheIndex();
  private final Popularity popularity;
  private final VictimChooser victims;
  private final Evictor evictor;
  private final Storage storage;
  private final Traffic traffic;
  private final TitleLookups lookups;
  private final Titles titles;
  private final ViewingEvents viewingEvents;
  private final FillEvents fillEvents;
  private final Cooperation cooperation;
  private final PeerService peerService;
  private final PlannerStatus status;

  /** What is done once a second, in order. */
  private final List<Runnable> upkeep;

  private Policy policy;

  /**
   * Starts with an empty index.
   *
   * @param origins finds a registered origin by its name
   * @param clock its zone is that of the off-peak hours and of the schedules
   */
  public Planner(Policy first, Function<String, Optional<OriginProfile>> origins, Clock clock) {
    this(first, origins, clock, ReplacementPolicies::create);
  }

  /** With replacement policies of the caller's own, such as the simulator's clairvoyant one. */
  public Planner(
      Policy first,
      Function<String, Optional<OriginProfile>> origins,
      Clock clock,
      ReplacementPolicies.Factory replacements) {
    policy = first;
    Supplier<Policy> inForce = this::policy;

    var setAsides = new SetAsides(index, effects, clock);
    var holes = new RecentHoles(clock);
    var freshness =
        new Freshness(
            name -> origins.apply(name).map(origin -> origin.upstream().dialect()), clock);
    popularity = new Popularity(clock);
    popularity.configure(first.popularityWindowSeconds(), first.halfLifeSeconds());

    var peers = new PeerStates();
    var routes = new FillRoutes(origins, peers);
    var links = new Links(routes, clock);
    var fills = new RunningFills(routes, links, effects, clock, inForce);
    var viewings = new ActiveViewings(routes, effects, clock);
    var waiting = new WaitingViewings(effects, clock);

    var trust = new PeerTrust(routes, freshness, fills, viewings, clock);
    var queries =
        new PeerQueries(index, peers, routes, trust, viewings, waiting, effects, clock, inForce);
    var fetches = new RunningFetches(routes, links, fills, viewings, effects);
    var availability = new PeerAvailability(queries, fetches, clock);

    var marks = new PeerMarks();
    var inUse = new BlocksInUse(links, fills, viewings, queries, marks);
    victims = new VictimChooser(index, popularity, inUse, marks, effects, inForce, replacements);
    evictor = new Evictor(index, victims, effects, counters, inForce);

    var demands = new LinkDemands(links, fills, viewings, availability, clock);
    var admission = new ViewingAdmission(links, fills, viewings, demands);
    var budgets = new BudgetAllocator(links, fills, viewings, demands, clock, inForce);
    var queue = new SessionQueue(waiting);
    var scheduler =
        new FillScheduler(
            routes,
            links,
            fills,
            viewings,
            queue,
            new CheckSessions(waiting),
            budgets,
            clock,
            inForce);

    var layerChooser = new LayerChooser(links, viewings, inForce);
    var estimator =
        new SourceEstimator(
            routes, links, fills, viewings, fetches, availability, demands, layerChooser, clock);
    var peerMisses =
        new PeerMisses(links, fills, waiting, queries, fetches, availability, estimator, clock);
    var sources =
        new SourceChooser(
            links, fills, admission, queue, scheduler, layerChooser, peerMisses, clock);

    var peerPrefetches =
        new PeerPrefetches(fills, queries, fetches, availability, estimator, clock, inForce);
    var prefetcher =
        new Prefetcher(
            index, fills, viewings, scheduler, layerChooser, peerPrefetches, clock, inForce);
    var supervisor =
        new FillSupervisor(links, fills, viewings, availability, scheduler, prefetcher);
    var preloads =
        new Preloads(index, fills, evictor, scheduler, peerPrefetches, effects, clock, inForce);
    var repairs = new Repairs(index, fills, scheduler, peerPrefetches);

    var invalidator =
        new TitleInvalidator(
            index,
            freshness,
            popularity,
            trust,
            availability,
            victims,
            evictor,
            preloads,
            repairs,
            effects);
    var empty = new EmptyTitles(index, popularity, fills, viewings, invalidator, clock);
    var editions =
        new Editions(
            index,
            freshness,
            setAsides,
            holes,
            fills,
            fetches,
            evictor,
            empty,
            invalidator,
            effects);

    storage = new Storage(index, freshness, holes, viewings, evictor, preloads, repairs, effects);
    traffic = new Traffic(routes, links, fills, waiting, admission, budgets, counters, clock);
    lookups =
        new TitleLookups(index, freshness, routes, links, fills, viewings, scheduler, editions);
    titles =
        new Titles(
            index,
            setAsides,
            popularity,
            viewings,
            victims,
            evictor,
            preloads,
            invalidator,
            editions,
            inForce);
    viewingEvents =
        new ViewingEvents(
            index,
            popularity,
            routes,
            viewings,
            waiting,
            queries,
            fetches,
            victims,
            queue,
            peerMisses,
            sources,
            prefetcher,
            supervisor,
            editions,
            empty);
    fillEvents =
        new FillEvents(
            index,
            fills,
            waiting,
            queries,
            prefetcher,
            supervisor,
            preloads,
            repairs,
            editions,
            storage,
            traffic);
    cooperation =
        new Cooperation(
            peers,
            routes,
            waiting,
            queries,
            fetches,
            prefetcher,
            preloads,
            storage,
            traffic,
            counters,
            clock);
    peerService =
        new PeerService(
            index,
            freshness,
            popularity,
            peers,
            routes,
            fills,
            marks,
            victims,
            scheduler,
            counters,
            clock,
            inForce);
    status =
        new PlannerStatus(
            index,
            holes,
            popularity,
            peers,
            fills,
            viewings,
            queries,
            fetches,
            marks,
            evictor,
            clock,
            inForce);
    upkeep =
        List.of(
            fills::expire,
            () -> popularity.expire(victims::useChanged),
            victims::tick,
            scheduler::tick,
            prefetcher::resume,
            peerService::tick,
            cooperation::tick,
            preloads::tick,
            repairs::tick,
            empty::tick,
            () -> waiting.wakeDue(clock.instant()));
  }

  public TitleLookups lookups() {
    return lookups;
  }

  public Titles titles() {
    return titles;
  }

  public ViewingEvents viewings() {
    return viewingEvents;
  }

  public FillEvents fills() {
    return fillEvents;
  }

  public Storage storage() {
    return storage;
  }

  public Traffic traffic() {
    return traffic;
  }

  public Cooperation cooperation() {
    return cooperation;
  }

  public PeerService peerService() {
    return peerService;
  }

  public PlannerStatus status() {
    return status;
  }

  /** For reading only. */
  public CacheIndex index() {
    return index;
  }

  /** Needs no lock. */
  public Counters counters() {
    return counters;
  }

  public Policy policy() {
    return policy;
  }

  /** Takes what has been decided since the last call. */
  public Effects effects() {
    return effects.drain();
  }

  /** Changes the policy. {@link #shrink} then brings the disk within it. */
  public void use(Policy next) {
    Policy before = policy;
    policy = next;
    popularity.configure(next.popularityWindowSeconds(), next.halfLifeSeconds());
    victims.policyChanged(before);
    if (!next.popularity().equals(before.popularity())
        || !next.layerWeights().equals(before.layerWeights())) {
      popularity.current().forEach(title -> effects.standings().add(title.id()));
    }
  }

  /** Lets time pass. Call it about once a second, and then {@link #shrink} until that is done. */
  public void tick() {
    upkeep.forEach(Runnable::run);
  }

  /** Takes a bounded step to bring the disk within its marks, and says whether to call again. */
  public boolean shrink() {
    return evictor.shrink();
  }
}
