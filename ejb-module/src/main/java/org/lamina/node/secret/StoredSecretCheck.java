package org.lamina.node.secret;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;
import java.util.TreeMap;

/**
 * Makes sure that a key opens every stored secret, and only then encrypts those that an earlier
 * version left in clear.
 *
 * @param database in a transaction
 */
public record StoredSecretCheck(Connection database, Vault vault) {
  private static final String PROOF = "key";

  /**
   * A single node may change its key as long as no secret is stored under the old one. A member's
   * key must also open the group's proof.
   */
  public void settle(boolean member) throws SQLException {
    execute("lock table key_proof in exclusive mode");
    for (Secret kind : Secret.values()) {
      if (member || kind != Secret.KEY_PROOF) {
        read(kind, kind.sealedColumn).forEach((owner, stored) -> vault.open(kind, owner, stored));
      }
    }
    execute("delete from key_proof");
    execute("insert into key_proof values (?, ?)", PROOF, vault.seal(Secret.KEY_PROOF, PROOF, ""));
    for (Secret kind : Secret.values()) {
      if (kind.clearColumn != null) {
        encrypt(kind, kind.clearColumn);
      }
    }
  }

  private void encrypt(Secret kind, String clearColumn) throws SQLException {
    String update =
        "update %s set %s = ?, %s = null where %s = ? and %s is not null"
            .formatted(kind.table, kind.sealedColumn, clearColumn, kind.ownerColumn, clearColumn);
    for (Map.Entry<String, String> clear : read(kind, clearColumn).entrySet()) {
      execute(update, vault.seal(kind, clear.getKey(), clear.getValue()), clear.getKey());
    }
  }

  private Map<String, String> read(Secret kind, String column) throws SQLException {
    String query =
        "select %s, %s from %s where %s is not null"
            .formatted(kind.ownerColumn, column, kind.table, column);
    Map<String, String> byOwner = new TreeMap<>();
    try (PreparedStatement statement = database.prepareStatement(query);
        ResultSet rows = statement.executeQuery()) {
      while (rows.next()) {
        byOwner.put(rows.getString(1), rows.getString(2));
      }
    }
    return byOwner;
  }

  private void execute(String sql, String... values) throws SQLException {
    try (PreparedStatement statement = database.prepareStatement(sql)) {
      for (int i = 0; i < values.length; i++) {
        statement.setString(i + 1, values[i]);
      }
      statement.execute();
    }
  }
}
