package org.lamina.node.access;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.List;
import java.util.logging.Logger;

/** Logs, once, what the migrations have closed and how to open it. */
@Singleton
@Startup
public class UpgradeNoticeLog {
  @PersistenceContext private EntityManager entities;

  @PostConstruct
  void log() {
    List<?> messages =
        entities
            .createNativeQuery("select message from upgrade_notice where not logged order by id")
            .getResultList();
    messages.forEach(
        message ->
            Logger.getLogger(UpgradeNoticeLog.class.getName()).warning("Upgrade: " + message));
    entities
        .createNativeQuery("update upgrade_notice set logged = true where not logged")
        .executeUpdate();
  }
}
