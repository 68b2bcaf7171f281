package org.lamina.node.cache;

import jakarta.annotation.Priority;
import jakarta.annotation.Resource;
import jakarta.ejb.EJB;
import jakarta.ejb.EJBException;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.ObserverMethod;
import jakarta.inject.Inject;
import jakarta.resource.ResourceException;
import java.util.List;
import java.util.UUID;
import org.lamina.adapter.api.RtspConnection;
import org.lamina.adapter.api.RtspConnectionFactory;
import org.lamina.node.origin.OriginMoved;
import org.lamina.node.origin.Origins;
import org.lamina.node.pin.PinTable;
import org.lamina.node.pin.Pins;

/** Ends a removed origin's viewings and drops its pins, on each member. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class OriginRemoval {
  @EJB private CacheBean cache;
  @EJB private Origins origins;
  @EJB private PinTable pinTable;
  @Inject private Pins pins;

  @Resource(lookup = "java:app/lamina/rtsp")
  private RtspConnectionFactory connections;

  /** Last, so that the footage has gone even if the table cannot be read. */
  public void originMoved(
      @Observes @Priority(ObserverMethod.DEFAULT_PRIORITY + 1) OriginMoved event) {
    if (origins.find(event.name()).isEmpty()) {
      endViewings(event.name());
      List<UUID> pinned = pinTable.load();
      cache.desk().tell(planner -> pins.setAll(planner.titles(), pinned));
    }
  }

  private void endViewings(String origin) {
    try (RtspConnection adapter = connections.getConnection()) {
      cache.viewings().stream()
          .filter(viewing -> viewing.title().origin().equals(origin))
          .forEach(viewing -> adapter.endViewing(viewing.id(), "its origin has been removed"));
    } catch (ResourceException failure) {
      throw new EJBException(failure);
    }
  }
}
