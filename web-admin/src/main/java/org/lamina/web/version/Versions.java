package org.lamina.web.version;

import jakarta.annotation.Resource;
import jakarta.ejb.EJB;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.SystemException;
import jakarta.transaction.UserTransaction;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.logging.Logger;
import org.lamina.node.access.AccessRules;
import org.lamina.node.access.Rules;
import org.lamina.node.database.EditLock;
import org.lamina.node.origin.OriginSettings;
import org.lamina.node.origin.OriginUrl;
import org.lamina.node.origin.Origins;
import org.lamina.node.peer.Peers;
import org.lamina.node.policy.Policies;
import org.lamina.node.report.Retention;
import org.lamina.node.secret.Vault;
import org.lamina.node.user.LocalUsers;

/** Reads the versions of settings, and has the console and the API change settings in turn. */
@ApplicationScoped
public class Versions {
  @EJB private Origins origins;
  @EJB private Peers peers;
  @EJB private LocalUsers users;
  @EJB private AccessRules access;
  @EJB private Policies policies;
  @EJB private Retention retention;
  @EJB private EditLock editLock;
  @Resource private UserTransaction transaction;

  /** Threads queue on these first, so that none waits for the lock while holding a connection. */
  private final Map<String, Object> monitors = new ConcurrentHashMap<>();

  record OriginParts(OriginUrl address, OriginSettings settings) {}

  record Access(boolean open, Rules rules) {}

  record Account(String password) {}

  record RetentionDays(String days) {}

  /** The name is empty for the policy and the retention. */
  public Version of(Setting setting, String name) {
    Optional<? extends Record> found =
        switch (setting) {
          case ORIGIN ->
              origins
                  .find(name)
                  .map(origin -> new OriginParts(origin.address(), origin.settings()));
          case PEER -> peers.find(name);
          case USER -> users.find(name);
          case ACCESS_RULES ->
              Optional.of(new Access(access.isOpen(name), access.rulesOrDefault(name)));
          case VIEWER_ACCOUNT -> access.digestOf(name).map(Account::new);
          case POLICY -> Optional.of(policies.current());
          case RETENTION -> Optional.of(new RetentionDays(Objects.toString(retention.days(), "")));
        };
    return found
        .map(value -> Version.of(value, Vault.ofNode().keyFor("versions " + setting + " " + name)))
        .orElse(Version.ABSENT);
  }

  /**
   * Runs work while nobody else, at any member, changes a setting of this kind. The transaction
   * only holds the lock: the work must commit its change in one of its own.
   */
  public <T> T whileLocked(Setting setting, Callable<T> work) throws Exception {
    Object monitor = monitors.computeIfAbsent(setting.topic, topic -> new Object());
    synchronized (monitor) {
      transaction.begin();
      try {
        editLock.take(setting.topic);
        return work.call();
      } finally {
        unlock();
      }
    }
  }

  /** A lost connection has released the lock too, and must not hide the outcome of the work. */
  private void unlock() {
    try {
      transaction.rollback();
    } catch (SystemException failure) {
      Logger.getLogger(Versions.class.getName()).warning("Ending a lock failed: " + failure);
    }
  }
}
