package org.lamina.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.junit.jupiter.api.Test;

/** The last tables without members, in a schema of their own beside the shared node's. */
class MemberMigrationIT {
  private static final String SCHEMA = "version_5";

  private static final List<String> OF_A_TITLE =
      List.of("title", "block", "segment", "standing", "standing_layer", "popularity");
  private static final List<String> OTHERS = List.of("preload", "viewing", "web_object");

  private static final String ROWS =
      """
      insert into origin (name, url, transport) values ('a', 'rtsp://a', 'tcp'), ('w', 'http://w', 'tcp');
      insert into title values (gen_random_uuid(), 'a', '%C3%A9.mp4?x=1', gen_random_uuid(), 'm=video', 12000000);
      insert into block select id, 0, 0, 0, 2000000, 7, false, '{9,8,0,6}', '{0}' from title;
      insert into standing select id, edition, '\\x01' from title;
      insert into standing_layer select id, 0, 0.5, 0.5, 1.5, false from title;
      insert into preload select id, 1, origin, path, edition, 12000000, 4000000, true, 'open', '' from title;
      insert into viewing values (gen_random_uuid(), gen_random_uuid(), 'a', 'é.mp4?x=1', '::1', 5000, 'Lavf', 'tcp',
        now(), now(), 'TEARDOWN', false, 2000000, 23, 17, 50, 2);
      insert into web_object values (gen_random_uuid(), 'w', 'http://w', 'a.txt', '', 200, '', '', 3, now(), now(), now());
      """;

  private static final String A_MEMBERS_COPY =
      """
      insert into title select id, origin, path, edition, media, duration_micros, 'm' from title;
      insert into block select id, 0, 0, 0, 2000000, 7, false, '{9,8,0,6}', '{0}', 'm' from title where member = 'm';
      insert into standing select id, edition, '\\x01', 'm' from title where member = 'm';
      insert into standing_layer select id, 0, 1, 1, 1, false, 'm' from title where member = 'm';
      """;

  @Test
  void version5BecomesTheSingleNodesAndAMembersCopyComesAndGoesBesideIt() throws Exception {
    Node node = Node.shared();
    flyway(node).target("5").load().migrate();
    try (var database = node.database();
        Statement sql = database.createStatement()) {
      try {
        sql.execute("set search_path = " + SCHEMA + "; " + ROWS);
        List<String> relations = Stream.concat(OF_A_TITLE.stream(), OTHERS.stream()).toList();
        for (String relation : relations) {
          sql.execute(
              "create temporary table old_%1$s as select to_jsonb(r) as row from %1$s r"
                  .formatted(relation));
        }

        flyway(node).load().migrate();

        assertThat(count(sql, "(select distinct generation from origin) g")).isEqualTo(2);
        sql.execute(A_MEMBERS_COPY);
        for (String relation : OF_A_TITLE) {
          assertThat(count(sql, relation)).as(relation).isEqualTo(2);
        }
        sql.execute("delete from title where member = 'm'");
        for (String relation : relations) {
          String kept =
              " r, old_%s o where to_jsonb(r) @> o.row and r.member = ''".formatted(relation);
          assertThat(List.of(count(sql, relation), count(sql, relation + kept)))
              .as(relation)
              .containsOnly(1);
        }
      } finally {
        sql.execute("drop schema " + SCHEMA + " cascade");
      }
    }
  }

  private static FluentConfiguration flyway(Node node) throws Exception {
    String password = Files.readString(node.home().resolve("secrets/database-password")).strip();
    return Flyway.configure()
        .dataSource(node.chosen("db.url"), "lamina", password)
        .schemas(SCHEMA)
        .locations("classpath:org/lamina/db/migration");
  }

  private static int count(Statement sql, String rows) throws SQLException {
    try (ResultSet result = sql.executeQuery("select count(*) from " + rows)) {
      result.next();
      return result.getInt(1);
    }
  }
}
