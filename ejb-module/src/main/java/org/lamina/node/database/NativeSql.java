package org.lamina.node.database;

import jakarta.persistence.EntityManager;
import jakarta.persistence.Query;
import java.util.List;

/** Runs SQL whose parameters are numbered: ?1, ?2 and so on. */
public final class NativeSql {
  private NativeSql() {}

  /** Returns how many rows it changed. */
  public static int update(EntityManager entities, String sql, Object... parameters) {
    return query(entities, sql, parameters).executeUpdate();
  }

  /** For a query of two columns or more. */
  public static List<Object[]> rows(EntityManager entities, String sql, Object... parameters) {
    List<?> rows = query(entities, sql, parameters).getResultList();
    return rows.stream().map(Object[].class::cast).toList();
  }

  /** For a query that is run for what it does, such as taking a lock. */
  public static void run(EntityManager entities, String sql, Object... parameters) {
    query(entities, sql, parameters).getResultList();
  }

  private static Query query(EntityManager entities, String sql, Object[] parameters) {
    Query query = entities.createNativeQuery(sql);
    for (int i = 0; i < parameters.length; i++) {
      query.setParameter(i + 1, parameters[i]);
    }
    return query;
  }
}
