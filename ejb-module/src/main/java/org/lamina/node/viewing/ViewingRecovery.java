package org.lamina.node.viewing;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.inject.Inject;

/**
 * Closes, at start, the viewings that a crash left open. At a stop, it keeps the consumers running
 * for the endings that {@link ViewingBean} has just recorded.
 */
@Singleton
@Startup
@TransactionManagement(TransactionManagementType.BEAN)
public class ViewingRecovery {
  @Inject private ViewingJournal journal;

  @PostConstruct
  void recover() {
    journal.closeInterrupted();
  }

  @PreDestroy
  void stop() {
    journal.drain();
  }
}
