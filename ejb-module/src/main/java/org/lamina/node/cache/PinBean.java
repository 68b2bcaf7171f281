package org.lamina.node.cache;

import jakarta.ejb.EJB;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.inject.Inject;
import java.util.Optional;
import java.util.UUID;
import org.lamina.node.index.CachedTitle;
import org.lamina.node.settings.Policy;
import org.lamina.node.table.PinTable;
import org.lamina.node.table.TitleLock;
import org.lamina.node.view.CacheUsage;
import org.lamina.rtsp.api.TitleName;

/** Pins titles. A change is committed before it takes effect. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class PinBean {
  @EJB private CacheBean cache;
  @EJB private PinTable table;
  @Inject private TitleLock titleLock;

  /** Tells whether there is such a title. */
  public boolean pin(UUID id) {
    return titleLock.holdFor(
        () -> {
          Optional<TitleName> name = name(id);
          if (name.isPresent()) {
            table.put(id, name.get());
            cache.desk().tell(planner -> planner.titles().pin(id, true));
          }
          return name.isPresent();
        });
  }

  /** Tells whether there is such a title, or was a pin that has outlasted it. */
  public boolean unpin(UUID id) {
    return titleLock.holdFor(
        () -> {
          boolean wasPinned = table.remove(id);
          cache.desk().tell(planner -> planner.titles().pin(id, false));
          return wasPinned || name(id).isPresent();
        });
  }

  /**
   * Checks a policy before it is put in force.
   *
   * @throws Conflict if it lowers the limit below what pinned titles hold
   */
  public void requireRoomIn(Policy next) {
    CacheUsage usage = cache.usage();
    if (next.cacheBytes() < Math.min(usage.pinnedBytes(), usage.limitBytes())) {
      throw new Conflict(
          "cacheBytes must not be below the "
              + usage.pinnedBytes()
              + " bytes that pinned titles hold; unpin some first");
    }
  }

  private Optional<TitleName> name(UUID id) {
    return cache
        .desk()
        .ask(planner -> Optional.ofNullable(planner.index().withId(id)).map(CachedTitle::name));
  }
}
