package org.lamina.node.preload;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.event.Observes;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.lamina.media.Refusal;
import org.lamina.media.title.TitleName;
import org.lamina.node.audit.Actor;
import org.lamina.node.cache.CacheBean;
import org.lamina.node.database.Database;
import org.lamina.node.group.Announced;
import org.lamina.node.group.Asked;
import org.lamina.node.group.Group;
import org.lamina.node.group.Question;
import org.lamina.node.group.ThisMember;
import org.lamina.node.origin.Origins;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.snapshot.Page;
import org.lamina.node.planner.snapshot.Preload;
import org.lamina.node.preload.PreloadRequests.Request;
import org.lamina.node.preload.PreloadTable.Assigned;

/**
 * The site's preloads. In a group, a title's owner takes its order; the table says which orders
 * there are, and each one's member how far it has come.
 */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class PreloadBean {
  private static final Question<ForwardedOrder, ForwardedOrder.Outcome> ORDER =
      new Question<>("order preload", ForwardedOrder.class, ForwardedOrder.Outcome.class);
  private static final Question<UUID[], Preload[]> SHOW =
      new Question<>("show preloads", UUID[].class, Preload[].class);

  /** The owner may have to wait for the origin. */
  private static final Duration ORDER_TIMEOUT = Duration.ofMinutes(1);

  @EJB private OwnPreloads own;
  @EJB private PreloadTable table;
  @EJB private PreloadRequests requests;
  @EJB private Database database;
  @EJB private Group group;
  @EJB private Origins origins;
  @EJB private CacheBean cache;

  /** Replaces any earlier order for the title. It may wait for the origin to describe it. */
  public Preload order(PreloadOrder order) throws Refusal {
    return orderFor(PreloadRequests.NO_LIST, order);
  }

  /** Orders on behalf of a list, which can {@link #withdraw} the order later. */
  public Preload orderFor(long list, PreloadOrder order) throws Refusal {
    Preload preload = place(order);
    requests.put(preload.title(), new Request(list, order.until(), order.offPeak()));
    return preload;
  }

  /**
   * Takes back one list's order. If others want the title too, the preload stays, on the terms of
   * the latest of them.
   */
  public void withdraw(long list, TitleName name) throws Refusal {
    UUID title = CachedTitle.idOf(origins.withoutTokens(name));
    List<Request> all = requests.of(title);
    Request next = all.stream().filter(other -> other.list() != list).findFirst().orElse(null);
    if (next == null) {
      cancel(title);
      return;
    }
    requests.remove(title, list);
    Request inForce = all.get(0);
    if (!Objects.equals(next.until(), inForce.until()) || next.offPeak() != inForce.offPeak()) {
      place(new PreloadOrder(name, next.until(), next.offPeak(), false));
    }
  }

  private Preload place(PreloadOrder order) throws Refusal {
    TitleName name = origins.withoutTokens(order.name());
    String owner =
        cache.planner().ask(planner -> planner.cooperation().owner(name)).orElse(group.self());
    if (owner.equals(group.self())) {
      return take(order);
    }
    return group
        .ask(owner, ORDER, new ForwardedOrder(order, Actor.current()), ORDER_TIMEOUT)
        .orElseThrow(
            () ->
                new Refusal(
                    Refusal.Kind.UNAVAILABLE,
                    owner + ", which owns the title, did not confirm the order"))
        .orThrow();
  }

  /** Tells whether there was such an order. What it has fetched stays, and so does its pin. */
  public boolean cancel(UUID title) {
    boolean listed = ThisMember.isInGroup() && table.find(title).isPresent();
    boolean here = own.cancel(title);
    group.announce(Announced.PRELOADS);
    return listed || here;
  }

  public Optional<Preload> get(UUID title) {
    return seesTheGroups()
        ? present(table.find(title).stream().toList()).stream().findFirst()
        : own.get(title);
  }

  /** A page of the preloads, in the order in which they were given. */
  public Page<Preload> list(int offset, int limit) {
    return seesTheGroups()
        ? new Page<>(present(table.page(offset, limit)), table.count())
        : own.list(offset, limit);
  }

  public void asked(@Observes Asked question) {
    question.answer(ORDER, forwarded -> forwarded.takeWith(this::take));
    question.answer(
        SHOW, ids -> Stream.of(ids).flatMap(id -> own.get(id).stream()).toArray(Preload[]::new));
  }

  /**
   * Whether to list the whole group's preloads. While PostgreSQL is down, a member still shows its
   * own.
   */
  private boolean seesTheGroups() {
    return ThisMember.isInGroup() && database.isReachable();
  }

  private Preload take(PreloadOrder order) throws Refusal {
    Preload preload = own.order(order);
    // An earlier owner may still have an order for the title.
    group.announce(Announced.PRELOADS);
    if (order.pin()) {
      group.announce(Announced.PINS);
    }
    return preload;
  }

  private List<Preload> present(List<Assigned> rows) {
    UUID[] theirs =
        rows.stream()
            .filter(row -> !row.member().equals(group.self()))
            .map(row -> row.preload().title())
            .toArray(UUID[]::new);
    Map<UUID, Preload> told = new HashMap<>();
    if (theirs.length > 0) {
      group.askOthers(SHOW, theirs).values().stream()
          .flatMap(Stream::of)
          .forEach(preload -> told.put(preload.title(), preload));
    }
    return rows.stream()
        .map(
            row ->
                Optional.ofNullable(told.get(row.preload().title()))
                    .or(() -> own.get(row.preload().title()))
                    .orElseGet(() -> asRecorded(row)))
        .toList();
  }

  private static Preload asRecorded(Assigned row) {
    PreloadRecord preload = row.preload();
    String who = row.member().isEmpty() ? "a single node" : row.member();
    return new Preload(
        preload.title(),
        preload.name(),
        preload.until(),
        preload.offPeak(),
        preload.state() == Preload.State.DONE ? Preload.State.INCOMPLETE : preload.state(),
        0,
        preload.state() == Preload.State.FAILED
            ? preload.cause()
            : "it was given to " + who + ", which does not answer");
  }
}
