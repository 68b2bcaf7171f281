package org.lamina.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.junit.jupiter.api.Test;

/** A database of an earlier version, in a schema of its own beside the shared node's. */
class MigrationIT {
  private static final String SCHEMA = "version_2";

  private static final List<String> RELATIONS =
      List.of(
          "origin",
          "policy",
          "title",
          "block",
          "segment",
          "viewing",
          "standing",
          "standing_layer",
          "popularity",
          "pin",
          "preload",
          "history",
          "stretch");

  private static final String ROWS =
      """
      insert into origin values ('a', 'rtsp://a', 'ann', 'pa55', 'udp', 3), ('b', 'rtsp://b/v', null, null, 'tcp', null);
      insert into policy values ('prefetch', 'mocha');
      insert into title values (gen_random_uuid(), 'a', '%C3%A9.mp4?x=1', gen_random_uuid(), 'm=video', 12000000);
      insert into block select id, 0, 0, 0, 2000000, 7, false, '{9,8,0,6}', '{0,1}' from title;
      insert into standing select id, edition, '\\x01' from title;
      insert into standing_layer select id, 0, 0.5, 0.5, 1.5, false from title;
      insert into pin select id, origin, path from title;
      insert into preload select id, 1, origin, path, edition, 12000000, 4000000, true, 'open', '' from title;
      insert into viewing values (gen_random_uuid(), gen_random_uuid(), 'a', 'é.mp4?x=1', '::1', 5000, 'Lavf', 'tcp',
        now(), now(), 'TEARDOWN', false, 2000000, 23, 17);
      insert into history select v.id, t.id, 12000000, 2, 1, '{4.5,4,0,3}' from viewing v, title t;
      insert into stretch select id, 0, now(), 0, 2000000, 4 from viewing;
      """;

  @Test
  void version2KeepsEveryValueAndItsOriginsGetNoLimit() throws Exception {
    Node node = Node.shared();
    flyway(node).target("2").load().migrate();
    try (var database = node.database();
        Statement sql = database.createStatement()) {
      try {
        sql.execute("set search_path = " + SCHEMA + "; " + ROWS);
        for (String relation : RELATIONS) {
          sql.execute(
              "create temporary table old_%1$s as select to_jsonb(r) as row from %1$s r"
                  .formatted(relation));
        }

        assertThat(flyway(node).load().migrate().migrationsExecuted).isPositive();

        for (String relation : RELATIONS) {
          String kept =
              "old_%1$s o where exists (select from %1$s r where to_jsonb(r) @> o.row)"
                  .formatted(relation);
          assertThat(Stream.of(count(sql, kept), count(sql, relation)))
              .as(relation)
              .containsOnly(count(sql, "old_" + relation))
              .doesNotContain(0);
        }
        assertThat(
                count(
                    sql,
                    "origin where num_nulls(bits_per_second, schedule, link, viewer_bits_per_second) = 4 and not never_thin"))
            .isEqualTo(2);
      } finally {
        sql.execute("drop schema " + SCHEMA + " cascade");
      }
    }
  }

  @Test
  void version15KeepsOpenWhatHasNoLoginAndNamesTodaysPeersInItsRules() throws Exception {
    Node node = Node.shared();
    flyway(node, "version_15").target("15").load().migrate();
    try (var database = node.database();
        Statement sql = database.createStatement()) {
      try {
        sql.execute(
            """
            set search_path = version_15;
            insert into origin values ('login', 'rtsp://a', 'ann', 'pa55', 'tcp'), ('plain', 'rtsp://b', null, null, 'tcp'),
              ('library', 'file:///v/', null, null, 'tcp'), ('nobody', 'rtsp://c', null, null, 'tcp'),
              ('office', 'rtsp://d', 'ann', 'pa55', 'tcp');
            insert into origin_access values ('nobody', '{}', '{}', null), ('office', '{10.0.0.0/8}', '{}', null);
            insert into peer (name, url, secret) values ('child', 'rtsp://child', 's')""");

        flyway(node, "version_15").load().migrate();

        assertThat(texts(sql, "select origin from open_origin")).containsOnly("plain", "library");
        assertThat(texts(sql, "select origin || ' ' || peer from origin_access_peer"))
            .containsOnly("office child");
        assertThat(texts(sql, "select message from upgrade_notice"))
            .anyMatch(notice -> notice.contains("--allow login=NETWORK"))
            .anyMatch(notice -> notice.startsWith("The rules of nobody "))
            .noneMatch(notice -> notice.contains("plain") || notice.contains("office"));
      } finally {
        sql.execute("drop schema version_15 cascade");
      }
    }
  }

  private static List<String> texts(Statement sql, String query) throws SQLException {
    List<String> texts = new ArrayList<>();
    try (ResultSet rows = sql.executeQuery(query)) {
      while (rows.next()) {
        texts.add(rows.getString(1));
      }
    }
    return texts;
  }

  private static FluentConfiguration flyway(Node node) throws Exception {
    return flyway(node, SCHEMA);
  }

  private static FluentConfiguration flyway(Node node, String schema) throws Exception {
    String password = Files.readString(node.home().resolve("secrets/database-password")).strip();
    return Flyway.configure()
        .dataSource(node.chosen("db.url"), "lamina", password)
        .schemas(schema)
        .locations("classpath:org/lamina/db/migration");
  }

  private static int count(Statement sql, String rows) throws SQLException {
    try (ResultSet result = sql.executeQuery("select count(*) from " + rows)) {
      result.next();
      return result.getInt(1);
    }
  }
}
