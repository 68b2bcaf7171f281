package org.lamina.node.table;

import jakarta.persistence.EntityManager;

/** Has the members of a group change a shared table in turn. */
enum TableLock {
  ORIGINS(1),
  POLICY(2),
  PINS(3);

  /** "LAMI": keeps these apart from other advisory locks. */
  private static final int SPACE = 0x4c414d49;

  private final int key;

  TableLock(int key) {
    this.key = key;
  }

  /** Until the transaction ends. */
  void take(EntityManager entities) {
    entities
        .createNativeQuery("select 1 from pg_advisory_xact_lock(?1, ?2)")
        .setParameter(1, SPACE)
        .setParameter(2, key)
        .getSingleResult();
  }
}
