package org.lamina.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.lamina.media.title.QuerySecrets;

/** The reports through the API and through SQL. */
class ReportsIT {
  private static final String REPORTS = "/api/v1/reports/";

  /** More than a download reads at once. */
  private static final int VIEWINGS = 2100;

  private static Node node;

  @BeforeAll
  static void fill() throws Exception {
    node = Node.shared();
    try (var sql = new AuditSql(node.database())) {
      sql.addViewings("reported", "'film' || n", "2024-02-29 23:59:59.123456Z", VIEWINGS);
      sql.addViewings("reported", "'film7'", "2024-03-01 00:00Z", 2);
      sql.run(
          """
          insert into traffic (day, origin, member, delivered_bytes, origin_bytes, web_delivered_bytes)
          values ('2024-03-01', 'reported', 'a', 600, 250, 0), ('2024-03-01', 'reported', 'b', 300, 0, 100),
                 ('2024-02-29', 'reported', 'a', 0, 50, 0)
          """);
    }
  }

  @Test
  void aDownloadHasEveryRowOnceAndNoFormula() throws Exception {
    List<String> lines = lines("viewings.csv?origin=reported&until=2024-02-29");
    assertThat(lines).hasSize(1 + VIEWINGS).doesNotHaveDuplicates();
    assertThat(lines.get(0)).startsWith("\uFEFFid,started_at,ended_at,origin,path,");
    assertThat(lines.get(1)).contains(",2024-02-29T23:59:59.123456Z,", ",\"'=é,\",");

    List<String> top = lines("top-titles.csv?origin=reported");
    assertThat(top).hasSize(1 + VIEWINGS).doesNotHaveDuplicates();
    assertThat(top.get(1)).contains(",reported,film7,3,300,120,");
  }

  @Test
  void pagesFollowEachOther() throws Exception {
    List<String> days = new ArrayList<>();
    String next = "";
    do {
      JsonObject page =
          node.api().get(REPORTS + "traffic-saved?origin=reported&limit=1&after=" + next).json();
      JsonObject row = page.getJsonArray("items").getJsonObject(0);
      days.add(
          row.getString("day") + " " + row.getInt("saved_bytes") + " " + row.get("saved_ratio"));
      next = page.getString("next", "");
    } while (!next.isEmpty());
    assertThat(days).containsExactly("2024-03-01 750 0.7500", "2024-02-29 -50 null");
  }

  @Test
  void badRequestsAreExplainedAndTheHistoryIsStillThere() throws Exception {
    assertThat(node.api().get(REPORTS + "nothing.csv").status()).isEqualTo(404);
    assertThat(node.api().get(REPORTS + "viewings.csv?orgin=a").body()).contains("is not a filter");
    assertThat(node.api().get(REPORTS + "viewings?since=2025-02-01&until=2025-01-31").body())
        .contains("since must be before until");
    assertThat(lines("history.csv").get(0)).startsWith("viewing,title,");
  }

  @Test
  void theReadOnlyRoleSeesTheReportsViewsAndNothingElse() throws Exception {
    List<String> views = new ArrayList<>();
    try (var sql = as("lamina_reports", secret("reports-password"), node.chosen("db.url"))) {
      JsonObject list = node.api().get("/api/v1/reports").json();
      for (JsonObject report : list.getJsonArray("items").getValuesAs(JsonObject.class)) {
        String view = report.getString("name").replace('-', '_');
        views.add("reports." + view + " SELECT");
        List<String> columns =
            sql.column(
                "select column_name from information_schema.columns where table_name = '%s' order by ordinal_position"
                    .formatted(view));
        assertThat(report.getJsonArray("columns").getValuesAs(JsonString::getString))
            .isEqualTo(columns);
        assertThat(lines(report.getString("name") + ".csv").get(0))
            .isEqualTo("\uFEFF" + String.join(",", columns));
      }
      assertThat(
              sql.column(
                  """
                  select table_schema || '.' || table_name || ' ' || privilege_type from information_schema.table_privileges
                  where table_schema not in ('pg_catalog', 'information_schema')
                  """))
          .hasSize(9)
          .containsExactlyInAnyOrderElementsOf(views);
      assertThat(sql.column("select count(*) from reports.viewings where origin = 'reported'"))
          .containsExactly("2102");
      assertThatThrownBy(() -> sql.run("select from origin")).hasMessageContaining("denied");
    }
  }

  @Test
  void theViewsMaskTheSecretsThatAnEarlierReleaseHasRecordedAsTheNodeDoes() throws Exception {
    List<String> paths =
        QuerySecrets.nameEndings().stream()
            .flatMap(
                name ->
                    Stream.of(
                            "a?%s=s3c/r+t&n=1",
                            "%S=s3c", "a?n=1&x_%s=s3c", "a?x%s=1", "user=a_%s=s3c")
                        .map(path -> path.formatted(name)))
            .toList();
    try (var sql = new AuditSql(node.database())) {
      sql.addViewings(
          "secretive",
          "(array['" + String.join("', '", paths) + "'])[n]",
          "2024-01-01",
          paths.size());
      sql.run(
          """
      insert into admin_change (member, user_name, address, action, subject, after)
      values ('', 'secretive', '::1', 'address.sign', 'o/a?token=s3c', '{"path": "a?token=s3c"}')""");
    }
    try (var sql = as("lamina_reports", secret("reports-password"), node.chosen("db.url"))) {
      for (String view : List.of("viewings", "top_titles", "top_titles_by_month")) {
        assertThat(sql.column("select path from reports." + view + " where origin = 'secretive'"))
            .containsExactlyInAnyOrderElementsOf(paths.stream().map(QuerySecrets::mask).toList());
      }
      assertThat(
              sql.column(
                  "select subject || ' ' || (after ->> 'path') from reports.admin_audit where user_name = 'secretive'"))
          .containsExactly("o/a?token=(hidden) a?token=(hidden)");
    }
    assertThat(lines("viewings.csv?origin=secretive&path=a%3Fjwt%3D(hidden)%26n%3D1")).hasSize(2);
  }

  @Test
  void aRoleThatMayOnlyCreateTablesCanMigrateAndItsViewingsAreSummed() throws Exception {
    String url = node.chosen("db.url").replaceFirst("/lamina$", "/plain");
    String password = secret("postgres-password");
    try (var superuser = as("postgres", password, node.chosen("db.url"))) {
      superuser.run("create role plain login password '" + password + "'");
      superuser.run("create database plain");
    }
    try (var dba = as("postgres", password, url);
        var plain = as("plain", password, url)) {
      dba.run("grant create on schema public to plain");
      var flyway =
          Flyway.configure()
              .dataSource(url, "plain", password)
              .locations("classpath:org/lamina/db/migration");
      flyway.target("5").load().migrate();
      plain.addViewings("old", "'é?key=s3c'", "2024-01-01", 3);
      flyway.target("latest").load().migrate();
      assertThat(plain.column("select viewings from report_top_titles")).containsExactly("3");
      // Even their owner meets the guards.
      assertThatThrownBy(() -> plain.run("truncate viewing cascade"))
          .hasMessageContaining("audit table");

      dba.run("create schema reports authorization plain");
      plain.run("call publish_reports()");
      dba.run("set role lamina_reports");
      assertThat(dba.column("select viewings from reports.delivered_quality")).containsExactly("3");
      assertThat(dba.column("select path from reports.viewings")).containsOnly("é?key=(hidden)");
    }
  }

  private static List<String> lines(String report) throws Exception {
    Api.Answer answer = node.api().get(REPORTS + report);
    assertThat(answer.status()).as(report).isEqualTo(200);
    return answer.body().lines().toList();
  }

  private static AuditSql as(String role, String password, String url) throws SQLException {
    return new AuditSql(DriverManager.getConnection(url, role, password));
  }

  private static String secret(String name) throws IOException {
    return Files.readString(node.home().resolve("secrets/" + name)).strip();
  }
}
