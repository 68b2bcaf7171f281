package org.lamina.node.preload;

import jakarta.ejb.EJB;
import jakarta.ejb.EJBException;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.lamina.adapter.api.Lookup;
import org.lamina.adapter.api.MediaCommands;
import org.lamina.media.Refusal;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.node.cache.CacheBean;
import org.lamina.node.cache.CacheTable;
import org.lamina.node.cache.TitleLookupBean;
import org.lamina.node.database.TitleLock;
import org.lamina.node.group.Announced;
import org.lamina.node.origin.Origins;
import org.lamina.node.planner.Titles;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.prefetch.Preloads;
import org.lamina.node.planner.snapshot.Page;
import org.lamina.node.planner.snapshot.Preload;
import org.lamina.node.settings.Conflict;
import org.lamina.node.settings.InvalidSetting;

/** The preloads that this node carries out. A change is committed before it takes effect. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class OwnPreloads {
  @EJB private CacheBean cache;
  @EJB private TitleLookupBean lookups;
  @EJB private Origins origins;
  @EJB private CacheTable cacheTable;
  @EJB private PreloadTable table;

  @Inject private TitleLock titleLock;

  /** Replaces any earlier order for the title. It may wait for the origin to describe it. */
  public Preload order(PreloadOrder order) throws Refusal {
    Title title = find(order.name());
    MediaTime duration = title.description().duration();
    if (duration == null) {
      throw new InvalidSetting(
          "path names a live source, which has no duration and is never stored");
    }
    MediaTime until =
        order.until() != null && order.until().isBefore(duration) ? order.until() : duration;
    var preload =
        new PreloadRecord(
            CachedTitle.idOf(title.name()),
            title.name(),
            title.edition(),
            duration,
            until,
            order.offPeak(),
            Preload.State.WAITING,
            "");
    return titleLock.holdFor(() -> commit(title, preload, order.pin()));
  }

  /** Tells whether there was such an order. What it has fetched stays, and so does its pin. */
  public boolean cancel(UUID title) {
    return titleLock.holdFor(
        () -> {
          table.remove(title);
          return ask(preloads -> preloads.cancel(title));
        });
  }

  public Optional<Preload> get(UUID title) {
    return ask(preloads -> preloads.get(title));
  }

  /** A page of the preloads, in the order in which they were given. */
  public Page<Preload> list(int offset, int limit) {
    List<UUID> all = ask(Preloads::titles);
    return new Page<>(
        all.stream().skip(offset).limit(limit).flatMap(title -> get(title).stream()).toList(),
        all.size());
  }

  /** Drops the orders that were withdrawn at another member, or given to one. */
  public void announced(@Observes Announced announced) {
    if (announced.topic().equals(Announced.PRELOADS)) {
      titleLock.hold(this::cancelUnrecorded);
    }
  }

  private void cancelUnrecorded() {
    Set<UUID> kept = table.load().stream().map(PreloadRecord::title).collect(Collectors.toSet());
    for (UUID title : ask(Preloads::titles)) {
      if (!kept.contains(title)) {
        ask(preloads -> preloads.cancel(title));
      }
    }
  }

  private <T> T ask(Function<Preloads, T> question) {
    return cache.planner().ask(planner -> question.apply(planner.titles().preloads()));
  }

  /**
   * Finds or describes the title. Any origin's tokens in the given name are left with the adapter,
   * and never stored.
   */
  private Title find(TitleName given) throws Refusal {
    TitleName name = origins.withoutTokens(given);
    Lookup lookup = lookups.lookUp(name, null);
    MediaCommands adapter = cache.adapter();
    try {
      adapter.offerTokens(name, given.path());
      if (lookup instanceof Lookup.Known known) {
        return known.title();
      }
      return adapter
          .resolve(name, given.path(), (Lookup.Ask) lookup)
          .orTimeout(1, TimeUnit.MINUTES)
          .join();
    } catch (CompletionException failure) {
      if (failure.getCause() instanceof Refusal refusal) {
        throw refusal;
      }
      throw new EJBException(failure);
    }
  }

  private Preload commit(Title title, PreloadRecord preload, boolean pin) {
    if (cache.planner().ask(planner -> planner.index().ofEdition(title.edition()) == null)) {
      throw new Conflict("The title or its origin has just changed; order it again");
    }
    cacheTable.introduce(Map.of(preload.title(), title));
    table.put(preload, pin);
    return cache.planner().ask(planner -> start(planner.titles(), preload, pin));
  }

  private Preload start(Titles titles, PreloadRecord preload, boolean pin) {
    if (pin) {
      titles.pin(preload.title(), true);
    }
    CachedTitle title = titles.index().ofEdition(preload.edition());
    if (title == null) {
      preload.restoreWithoutTitle(titles);
    } else {
      titles.preload(title, preload.until(), preload.offPeak());
    }
    return titles.preloads().get(preload.title()).orElseThrow();
  }
}
