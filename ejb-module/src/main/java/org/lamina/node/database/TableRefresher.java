package org.lamina.node.database;

import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.util.logging.Logger;
import org.lamina.node.group.Announced;
import org.lamina.node.group.CatchUp;

/** Has the tables that members share read again, as if each had been announced. */
@ApplicationScoped
class TableRefresher {
  private static final Logger LOG = Logger.getLogger(TableRefresher.class.getName());

  @EJB private Database database;
  @Inject private Event<Announced> announcements;

  void catchUp(@Observes CatchUp due) {
    // Each failed read would log pages of stack trace.
    if (!database.isReachable()) {
      return;
    }
    for (String topic : Announced.TOPICS) {
      try {
        announcements.fire(new Announced(topic));
      } catch (RuntimeException e) {
        LOG.warning("Reading the group's " + topic + " failed, and will be tried again: " + e);
      }
    }
  }
}
