package org.lamina.node.database;

import jakarta.persistence.EntityManager;

/** Has the members of a group change a shared table in turn. */
public enum TableLock {
  ORIGINS(1),
  POLICY(2),
  PINS(3),
  PEERS(90),
  RETENTION(91);

  /** "LAMI": keeps these apart from other advisory locks. */
  private static final int SPACE = 0x4c414d49;

  private final int key;

  TableLock(int key) {
    this.key = key;
  }

  /** Shuts out other writers and readers that lock, until the transaction ends. */
  public void take(EntityManager entities) {
    NativeSql.run(entities, "select 1 from pg_advisory_xact_lock(?1, ?2)", SPACE, key);
  }

  /** Keeps the table as it is until the transaction ends. */
  public void share(EntityManager entities) {
    NativeSql.run(entities, "select 1 from pg_advisory_xact_lock_shared(?1, ?2)", SPACE, key);
  }
}
