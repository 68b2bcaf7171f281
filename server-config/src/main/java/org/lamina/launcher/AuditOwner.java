package org.lamina.launcher;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/**
 * Gives the audit tables of the embedded database to a role that nobody logs in as, so that the
 * application's role can neither drop them nor switch off their guards.
 */
record AuditOwner(JdbcLogin superuser) {
  private static final List<String> TABLES =
      List.of("viewing", "admin_change", "refusal", "retention");
  private static final List<String> GUARDS =
      List.of(
          "audit_refuse",
          "audit_guard_viewing",
          "audit_guard_refusal",
          "audit_guard_deletion",
          "audit_record_retention");

  /** Gives the tables back to the application's role, so that it can migrate them. */
  void release() throws Failure {
    run(List.of("REASSIGN OWNED BY lamina_audit TO lamina"));
  }

  void take() throws Failure {
    List<String> steps = new ArrayList<>();
    // The database's owner owns the schema public, and could drop any table in it.
    steps.add(
        "ALTER DATABASE lamina OWNER TO lamina_audit; GRANT ALL ON DATABASE lamina TO lamina;"
            + " GRANT ALL ON SCHEMA public TO lamina");
    for (String table : TABLES) {
      steps.add(
          "ALTER TABLE public.%1$s OWNER TO lamina_audit; GRANT SELECT, INSERT, UPDATE, DELETE ON public.%1$s TO lamina"
              .formatted(table));
    }
    GUARDS.forEach(
        guard -> steps.add("ALTER FUNCTION public." + guard + "() OWNER TO lamina_audit"));
    run(steps);
  }

  /** Each step is a transaction that locks one table, so none can deadlock with the node. */
  private void run(List<String> steps) throws Failure {
    try (var connection = superuser.connect();
        var sql = connection.createStatement()) {
      for (String step : steps) {
        sql.execute(step);
      }
    } catch (SQLException e) {
      throw new Failure("cannot change the owner of the embedded database's audit tables", e);
    }
  }
}
