package org.lamina.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import jakarta.json.JsonObject;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the audit tables record, and what PostgreSQL lets the application's role do to them. */
class AuditIT {
  private static final String RETENTION = "/api/v1/audit/retention";

  private static Api api;
  private static AuditSql sql;
  private static String nowhere;

  @BeforeAll
  static void start() throws Exception {
    api = Node.shared().api();
    sql = new AuditSql(Node.shared().database());
    nowhere = "rtsp://127.0.0.1:" + Node.freePort();
    sql.addViewings("audit-guarded", "'a'", "now", 1);
    sql.run(
        "insert into viewing values (gen_random_uuid(), gen_random_uuid(), 'audit-open', 'a', '::1', 1, '', 'tcp', now(), null, null, false, 0, 5, 0)");
    sql.run(
        "insert into refusal values (gen_random_uuid(), '', now(), now(), 2, 'web', null, 'audit-guarded', '', '');"
            + " insert into admin_change values (default, now(), '', '', '', 'test', 'audit-guarded')");
  }

  @AfterAll
  static void stop() throws SQLException {
    sql.close();
  }

  @Test
  void anOriginsChangesAreRecordedWithoutItsPasswords() throws Exception {
    for (String password : List.of("first-pw", "first-pw", "second-pw")) {
      change(
          "PUT",
          "origins/audited",
          "{\"url\": \"%s\", \"username\": \"ann\", \"password\": \"%s\"}"
              .formatted(nowhere, password));
    }
    change("DELETE", "origins/audited", "");

    List<JsonObject> rows = changes("audited");
    assertThat(rows)
        .extracting(row -> row.getString("action"))
        .containsExactly("origin.delete", "origin.put", "origin.put");
    assertThat(rows).allMatch(row -> row.getString("user_name").equals("admin"));
    assertThat(rows).allMatch(row -> row.getString("address").equals("127.0.0.1"));
    assertThat(rows.get(0)).containsKey("before").doesNotContainKey("after");
    assertThat(rows.get(1).getJsonObject("after").getString("password")).isEqualTo("(changed)");
    assertThat(rows.get(2).getJsonObject("after").getString("url")).isEqualTo(nowhere);
    assertThat(rows.toString()).doesNotContain("-pw");
  }

  @Test
  void aPeersChangesAreRecordedWithoutItsSecret() throws Exception {
    change(
        "PUT",
        "peers/audited-peer",
        "{\"url\": \"%s\", \"secret\": \"a secret that is long enough to pass\"}"
            .formatted(nowhere));
    change("DELETE", "peers/audited-peer", "");
    assertThat(changes("audited-peer"))
        .hasSize(2)
        .asString()
        .contains("(set)")
        .doesNotContain("long enough");
  }

  @Test
  void preloadsPinsAndPurgesAreRecorded() throws Exception {
    Path library = Node.shared().home().resolve("library");
    Files.copy(library.resolve("sample.mp4"), library.resolve("audited.mp4"));
    String order =
        "{\"origin\": \"library\", \"path\": \"audited.mp4\", \"seconds\": 1, \"pin\": true}";
    String id = change("POST", "preloads", order).json().getString("id");
    change("DELETE", "preloads/" + id, "");
    change("DELETE", "titles/" + id + "/pin", "");
    change("DELETE", "titles/" + id + "/cache", "");
    assertThat(changes("library/audited.mp4"))
        .extracting(row -> row.getString("action"))
        .containsExactly(
            "title.purge", "title.unpin", "preload.delete", "title.pin", "preload.put");
    assertThat(sql.column("select title_id('library', 'audited.mp4')")).containsExactly(id);

    change("DELETE", "web-objects?origin=audited&prefix=a%00", "");
    assertThat(changes("audited/a\0*")).hasSize(1);
  }

  @Test
  void aChangeThatIsNotCommittedLeavesNoRecord() throws Exception {
    sql.run("alter table origin add constraint audit_test check (name <> 'audit-refused')");
    try {
      String origin = "{\"url\": \"" + nowhere + "\"}";
      assertThat(api.send("PUT", "/api/v1/origins/audit-refused", origin).status()).isEqualTo(503);
    } finally {
      sql.run("alter table origin drop constraint audit_test");
    }
    assertThat(changes("audit-refused")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "update viewing set bytes = 0 where origin = 'audit-guarded'",
        "update viewing set ended_at = null, cause = null where origin = 'audit-guarded'",
        "update viewing set bytes = 4 where origin = 'audit-open'",
        "update viewing set bytes = 6, interrupted = true where origin = 'audit-open'",
        "delete from viewing where origin = 'audit-guarded'",
        "truncate viewing cascade",
        "update admin_change set user_name = 'x' where subject = 'audit-guarded'",
        "delete from admin_change where subject = 'audit-guarded'",
        "truncate admin_change",
        "update refusal set attempts = 1 where address = 'audit-guarded'",
        "update refusal set attempts = 3, cause = 'x' where address = 'audit-guarded'",
        "delete from refusal where address = 'audit-guarded'",
        "delete from retention",
        "alter table viewing disable trigger guard_update",
        "drop table refusal cascade",
        "drop function audit_refuse cascade",
        "set role lamina_audit"
      })
  void theApplicationsRoleCannot(String statement) throws SQLException {
    sql.run("begin");
    try {
      assertThatThrownBy(() -> sql.run(statement))
          .isInstanceOfSatisfying(
              SQLException.class, e -> assertThat(e.getSQLState()).isEqualTo("42501"));
    } finally {
      sql.run("rollback");
    }
  }

  @Test
  void aViewingIsSummedOnceAndKeepsWhoWatched() throws SQLException {
    sql.run(
        """
        insert into viewing values (gen_random_uuid(), gen_random_uuid(), 'audit-closed', 'a', '::1', 1, 'VLC', 'tcp',
          now(), null, null, false, 0, 5, 0);
        update viewing set ended_at = now(), cause = 'crash', interrupted = true where origin = 'audit-closed';
        update viewing set interrupted = false, bytes = 70, address = 'else', pictures = 3, dropped_pictures = 1
          where origin = 'audit-closed'
        """);
    assertThat(
            sql.column(
                """
                select concat_ws(' ', address, t.viewings, t.bytes, m.bytes, q.viewings, thinned_viewings, picture_ratio)
                from reports.viewings join reports.top_titles t using (origin)
                join reports.top_titles_by_month m using (origin) join reports.delivered_quality q using (origin)
                where origin = 'audit-closed'
                """))
        .containsExactly("::1 1 70 70 1 1 0.7500");
  }

  @Test
  void theRetentionDeletesOnlyOlderRowsAndIsRecorded() throws Exception {
    sql.addViewings("audit-old", "'a'", "1990-01-01", 2500);
    sql.addViewings("audit-old", "'a'", "now", 1);
    sql.run(
        "insert into refusal values (gen_random_uuid(), '', '1990-01-01', '1990-01-01', 1, 'web', null, '', '', '');"
            + " insert into admin_change values (default, '1990-01-01', '', '', '', 'test', '')");
    assertThat(api.get(RETENTION).json()).isEmpty();
    for (String bad : List.of("{\"days\": 0}", "{\"days\": 1.5}", "{\"day\": 1}")) {
      assertThat(api.send("PUT", RETENTION, bad).status()).as(bad).isEqualTo(400);
    }
    try {
      assertThat(api.send("PUT", RETENTION, "{\"days\": 9000}").json().getInt("days"))
          .isEqualTo(9000);
      String old =
          """
          select 1 from viewing where started_at < '1991-01-01' union select 1 from refusal where first_at < '1991-01-01'
          union select 1 from admin_change where changed_at < '1991-01-01'
          """;
      await().atMost(Duration.ofMinutes(2)).until(() -> sql.column(old).isEmpty());
      assertThatThrownBy(() -> sql.run("delete from viewing where origin = 'audit-old'"))
          .hasMessageContaining("only rows older than the retention");
    } finally {
      change("PUT", "audit/retention", "{\"days\": null}");
    }
    assertThat(sql.column("select bytes from reports.top_titles where origin = 'audit-old'"))
        .containsExactly("250100");
    assertThat(changes("retention"))
        .extracting(row -> row.getString("user_name") + " " + row.get("after"))
        .startsWith("admin {\"days\":\"for ever\"}", "admin {\"days\":9000}");
  }

  private static Api.Answer change(String method, String route, String body) throws Exception {
    Api.Answer answer = api.send(method, "/api/v1/" + route, body);
    assertThat(answer.status()).as(answer.body()).isBetween(200, 204);
    return answer;
  }

  /** The newest first. */
  private static List<JsonObject> changes(String subject) throws Exception {
    String filter = URLEncoder.encode(subject, StandardCharsets.UTF_8);
    return api.get("/api/v1/reports/admin-audit?subject=" + filter)
        .json()
        .getJsonArray("items")
        .getValuesAs(JsonObject.class);
  }
}
