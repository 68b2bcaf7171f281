package org.lamina.node.user;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.TransactionManagement;
import jakarta.ejb.TransactionManagementType;
import jakarta.enterprise.event.Observes;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lamina.node.group.Announced;
import org.lamina.node.group.Group;

/** The built-in admin's password, in memory, so that a login needs no database. */
@Singleton
@Startup
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
@TransactionManagement(TransactionManagementType.BEAN)
public class BuiltInAdmin {
  @EJB private AdminPasswordTable table;
  @EJB private Group group;

  private volatile @Nullable AdminPassword password;

  public Optional<AdminPassword> password() {
    return Optional.ofNullable(password);
  }

  /** Tells whether the password was still {@code expected}, and so has been replaced. */
  public boolean replace(@Nullable AdminPassword expected, AdminPassword next) {
    boolean replaced;
    synchronized (this) {
      replaced = table.replace(expected, next);
      password = replaced ? next : table.load();
    }
    if (replaced) {
      group.announce(Announced.USERS);
    }
    return replaced;
  }

  public void announced(@Observes Announced announced) {
    if (announced.topic().equals(Announced.USERS)) {
      reload();
    }
  }

  @PostConstruct
  synchronized void reload() {
    password = table.load();
  }
}
