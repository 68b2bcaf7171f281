package org.lamina.node.viewing;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Priority;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.DependsOn;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.ObserverMethod;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.MediaCommands;
import org.lamina.adapter.api.PlayedPart;
import org.lamina.adapter.api.SourceKind.Capability;
import org.lamina.adapter.api.Viewer;
import org.lamina.media.Refusal;
import org.lamina.media.title.Title;
import org.lamina.node.audit.AuditTrail;
import org.lamina.node.cache.CacheBean;
import org.lamina.node.cache.LockedPlanner;
import org.lamina.node.count.Reading;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.OriginMoved;
import org.lamina.node.origin.Origins;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.link.PeerState;

/** The viewings under way: starts and ends them, and fires their audit records. */
@Singleton
@Startup
@DependsOn({"ViewingRecovery", "CacheBean"})
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class ViewingBean {
  /** The action under which the audit trail has an operator's ending of a viewing. */
  static final String END_ACTION = "viewing.end";

  static final String BY_AN_OPERATOR = "an operator ended it";

  /** For so long an HLS player that was cut off may come back with its addresses. */
  private static final int CUT_OFF_DAYS = 7;

  @EJB private AuditTrail trail;
  @EJB private CacheBean cache;
  @EJB private Origins origins;
  @Inject private Event<ViewingSummary> events;

  private LockedPlanner locked;
  private MediaCommands adapter;
  private OpenViewings open;
  private volatile boolean stopping;

  @PostConstruct
  void start() {
    locked = cache.planner();
    adapter = cache.adapter();
    Function<String, Optional<Origin>> directory = origins.directory();
    open =
        new OpenViewings(
            locked.counters(),
            name ->
                directory
                    .apply(name)
                    .filter(origin -> origin.upstream().is(Capability.LOCAL))
                    .isPresent());
    trail
        .subjectsOf(END_ACTION, CUT_OFF_DAYS)
        .forEach(id -> adapter.endViewing(UUID.fromString(id), BY_AN_OPERATOR));
    adapter.admitViewers();
  }

  /** Records as ended any viewing whose end the adapter has not reported by now. */
  @PreDestroy
  void stop() {
    stopping = true;
    viewings()
        .forEach(viewing -> record(viewing.id(), viewing.delivery(), "the node stopped", false));
  }

  /** A viewing whose start cannot be recorded does not start. */
  public void viewingStarted(UUID viewing, Title title, Viewer viewer) throws Refusal {
    if (stopping) {
      throw new Refusal(Refusal.Kind.UNAVAILABLE, "the node is stopping");
    }
    CachedTitle watched =
        locked.decide(
            planner -> {
              planner.viewings().started(viewing, title, viewer.peer());
              CachedTitle known = planner.index().ofEdition(title.edition());
              return known == null ? new CachedTitle(title) : known;
            });
    ViewingSummary started = open.start(viewing, watched, viewer);
    try {
      audit(started);
    } catch (RuntimeException unrecorded) {
      locked.tell(planner -> planner.viewings().ended(viewing));
      open.forget(viewing);
      throw unrecorded;
    }
  }

  /** Takes what each viewing has played, without a call through the container. */
  public BiConsumer<UUID, PlayedPart> playedParts() {
    return this::played;
  }

  private void played(UUID viewing, PlayedPart part) {
    open.played(viewing, part);
    locked.tell(planner -> planner.viewings().played(viewing, part));
  }

  public void viewingEnded(UUID viewing, DeliveryStats delivery, String cause, boolean failed) {
    locked.tell(planner -> planner.viewings().ended(viewing));
    record(viewing, delivery, cause, failed);
  }

  /** The viewings under way, oldest first. */
  public List<ViewingSummary> viewings() {
    return open.current(adapter.deliveries());
  }

  /** Cuts a viewing off. The cause goes into its audit record. */
  public void endViewing(UUID id, String cause) {
    adapter.endViewing(id, cause);
  }

  /** Cuts off each viewing for which there is a cause. It asks the adapter for no statistics. */
  public void endEach(Function<ViewingSummary, Optional<String>> causeOf) {
    open.asStarted()
        .forEach(
            viewing -> causeOf.apply(viewing).ifPresent(cause -> endViewing(viewing.id(), cause)));
  }

  /** A viewing that is under way, as it started. */
  public Optional<ViewingSummary> viewing(UUID id) {
    return open.started(id);
  }

  /** Answers like {@link #viewing}, without a call through the container. */
  public Function<UUID, Optional<ViewingSummary>> openViewings() {
    return open::started;
  }

  /** Takes the counts since the last call, and so must have only one caller. */
  public Reading takeReading() {
    int viewers = open.measure(adapter.deliveries());
    Reading.Levels levels = locked.ask(planner -> planner.status().levels());
    return new Reading(locked.counters().take(), viewers, levels);
  }

  /**
   * Ends the viewings of an origin that has been removed, once the planner has dropped its titles.
   */
  public void originMoved(
      @Observes @Priority(ObserverMethod.DEFAULT_PRIORITY + 1) OriginMoved event) {
    if (origins.find(event.name()).isEmpty()) {
      endEach(
          viewing ->
              Optional.of("its origin has been removed")
                  .filter(cause -> viewing.title().origin().equals(event.name())));
    }
  }

  private void record(UUID viewing, DeliveryStats delivery, String cause, boolean failed) {
    locked.ask(planner -> open.end(viewing, delivery, cause, failed)).ifPresent(this::audit);
  }

  /**
   * A viewing that another member relays is audited on that member, which knows the real viewer.
   */
  private void audit(ViewingSummary viewing) {
    if (!PeerState.isMember(viewing.viewer().peer())) {
      events.fire(viewing);
    }
  }
}
