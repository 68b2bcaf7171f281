package org.lamina.node.pin;

import jakarta.annotation.Priority;
import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.ObserverMethod;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.lamina.media.title.TitleName;
import org.lamina.node.cache.CacheBean;
import org.lamina.node.cache.CacheContents;
import org.lamina.node.cache.CacheTable;
import org.lamina.node.database.TitleLock;
import org.lamina.node.group.Announced;
import org.lamina.node.group.Group;
import org.lamina.node.group.ThisMember;
import org.lamina.node.origin.OriginMoved;
import org.lamina.node.origin.Origins;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.snapshot.CacheUsage;
import org.lamina.node.policy.Policy;
import org.lamina.node.settings.Conflict;

/** Pins titles. A change is committed before it takes effect. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class PinBean {
  @EJB private CacheBean cache;
  @EJB private CacheContents contents;
  @EJB private Origins origins;
  @EJB private PinTable table;
  @EJB private CacheTable cacheTable;
  @EJB private Group group;

  @Inject private TitleLock titleLock;

  /** Tells whether there is such a title. */
  public boolean pin(UUID id) {
    return change(
        () -> {
          Optional<TitleName> name = name(id);
          if (name.isPresent()) {
            table.put(id, name.get());
            cache.planner().tell(planner -> planner.titles().pin(id, true));
          }
          return name.isPresent();
        });
  }

  /** Tells whether there is such a title, or there was a pin whose title has gone. */
  public boolean unpin(UUID id) {
    return change(
        () -> {
          boolean wasPinned = table.remove(id);
          cache.planner().tell(planner -> planner.titles().pin(id, false));
          return wasPinned || name(id).isPresent();
        });
  }

  /**
   * Checks a policy before it is put in force.
   *
   * @throws Conflict if it lowers the limit below what pinned titles hold
   */
  public void requireRoomIn(Policy next) {
    CacheUsage usage = contents.usage();
    if (next.cacheBytes() < Math.min(usage.pinnedBytes(), usage.limitBytes())) {
      throw new Conflict(
          "cacheBytes must not be below the "
              + usage.pinnedBytes()
              + " bytes that pinned titles hold; unpin some first");
    }
  }

  public void announced(@Observes Announced announced) {
    if (announced.topic().equals(Announced.PINS)) {
      titleLock.hold(this::reload);
    }
  }

  /**
   * Drops a removed origin's pins. It comes last, since a failure to read the table stops the other
   * observers.
   */
  public void originMoved(
      @Observes @Priority(ObserverMethod.DEFAULT_PRIORITY + 2) OriginMoved event) {
    if (origins.find(event.name()).isEmpty()) {
      reload();
    }
  }

  private void reload() {
    List<UUID> pinned = table.load();
    cache.planner().tell(planner -> planner.titles().pinOnly(pinned));
  }

  private boolean change(Supplier<Boolean> change) {
    boolean known = titleLock.holdFor(change);
    group.announce(Announced.PINS);
    return known;
  }

  private Optional<TitleName> name(UUID id) {
    return cache
        .planner()
        .ask(planner -> Optional.ofNullable(planner.index().withId(id)).map(CachedTitle::name))
        .or(() -> ThisMember.isInGroup() ? cacheTable.name(id) : Optional.empty());
  }
}
