package org.lamina.node.inflow;

import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.ejb.DependsOn;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.lamina.adapter.api.RtspConnectionFactory;

/**
 * Ends the viewings while the beans that record them still exist: Payara destroys singletons before
 * it deactivates an endpoint. It goes before the journals and, through them, the cache bean; Payara
 * takes two ways to one bean for a cycle.
 */
@Singleton
@Startup
@DependsOn({"CountJournal", "ViewingLimitsBean", "TitleLookupBean"})
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class InflowShutdown {
  private static final Logger LOG = Logger.getLogger(InflowShutdown.class.getName());

  @Resource(lookup = "java:app/lamina/rtsp")
  private RtspConnectionFactory adapter;

  @PreDestroy
  void drain() {
    try {
      ((AutoCloseable) adapter).close();
    } catch (Exception e) {
      LOG.log(Level.WARNING, "the last viewings could not be ended in order", e);
    }
  }
}
