package org.lamina.node.secret;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.Resource;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.lamina.node.group.ThisMember;

/** Runs {@link StoredSecretCheck} in one transaction, before any bean reads a secret. */
@Singleton
@Startup
public class StoredSecrets {
  @Resource(lookup = "java:app/jdbc/lamina")
  private DataSource pool;

  @PostConstruct
  void settle() {
    try (Connection database = pool.getConnection()) {
      new StoredSecretCheck(database, Vault.ofNode()).settle(!ThisMember.NAME.isEmpty());
    } catch (SQLException e) {
      throw new IllegalStateException("the stored secrets could not be checked", e);
    }
  }
}
