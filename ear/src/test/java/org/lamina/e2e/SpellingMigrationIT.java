package org.lamina.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.sql.ResultSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.lamina.media.title.PathSpelling;
import org.lamina.media.title.TitleName;
import org.lamina.node.planner.catalog.CachedTitle;

/** Titles that were stored under several spellings, in a schema beside the shared node's. */
class SpellingMigrationIT {
  private static final String SCHEMA = "spellings";
  private static final TitleName GREETINGS = new TitleName("a", "Grüße.mp4");

  /** Grüße.mp4 has a full copy that is not pinned, and two pinned ones that hold less. */
  private static final String ROWS =
      """
      insert into origin (name, url, transport) values ('a', 'rtsp://a', 'tcp'), ('library', 'file:///l/', 'tcp');
      create temporary view stored as
        select title_id('a', path) as id, md5(path)::uuid as edition, *
        from (values ('Grüße.mp4', 20, true), ('Gr%C3%BC%C3%9Fe.mp4', 30, false), ('Gr%c3%bc%c3%9fe.mp4', 10, true),
                     ('é.mp4', 5, false)) t (path, bytes, pinned);
      insert into title (id, origin, path, edition, media) select id, 'a', path, edition, 'm=video' from stored;
      insert into block select id, 0, 0, 0, 2000000, 7, false, array[bytes], '{0}' from stored;
      insert into standing select id, edition, '\\x01' from stored;
      insert into standing_layer select id, 0, bytes, 0, 0, false from stored;
      insert into pin select id, 'a', path from stored where pinned;
      insert into pin values (gen_random_uuid(), 'removed', 'a.mp4');
      insert into preload select id, bytes, 'a', path, edition, 9, 9, false, 'done', '' from stored;
      insert into eviction select '2024-01-01', id, 'space', '', 'a', path, 1, bytes from stored;
      insert into traffic (day, origin, member, delivered_bytes, origin_bytes) values ('2024-01-01', 'library', '', 9, 5);
      """;

  @Test
  void everySpellingBecomesOneTitleAndNoPinnedFootageIsLost() throws Exception {
    Node node = Node.shared();
    String password = Files.readString(node.home().resolve("secrets/database-password")).strip();
    var flyway =
        Flyway.configure()
            .dataSource(node.chosen("db.url"), "lamina", password)
            .schemas(SCHEMA)
            .locations("classpath:org/lamina/db/migration");
    flyway.target("15").load().migrate();
    try (var sql = new AuditSql(node.database())) {
      try {
        sql.run("set search_path = " + SCHEMA + "; " + ROWS);
        sql.addViewings("a", "(array['Grüße.mp4', 'Gr%C3%BC%C3%9Fe.mp4'])[n]", "2024-01-01", 2);
        flyway.target("latest").load().migrate();

        String id = CachedTitle.idOf(GREETINGS).toString();
        String of = " where title_id = '" + id + "'";
        assertThat(sql.column("select path || ' ' || bytes from segment"))
            .containsExactlyInAnyOrder(GREETINGS.path() + " 20", "%C3%A9.mp4 5");
        assertThat(sql.column("select popularity from popularity" + of)).containsExactly("20");
        assertThat(sql.column("select title_id from pin")).containsExactly(id);
        assertThat(sql.column("select bytes from set_aside" + of)).containsExactly("10");
        assertThat(
                sql.column(
                    "select t.path from preload join preload_request using (title_id)"
                        + " join title t using (edition) where t.id = title_id"))
            .containsExactlyInAnyOrder(GREETINGS.path(), "%C3%A9.mp4");
        assertThat(sql.column("select bytes from eviction" + of)).containsExactly("60");
        assertThat(sql.column("select viewings from title_total" + of)).containsExactly("2");
        assertThat(sql.column("select viewings from title_month" + of)).containsExactly("2");
        assertThat(
                sql.column("select origin_bytes || ' ' || saved_bytes from report_traffic_saved"))
            .containsExactly("0 0");
      } finally {
        sql.run("drop schema " + SCHEMA + " cascade");
      }
    }
  }

  @Test
  void postgresSpellsAsTheNodeDoes() throws Exception {
    List<String> pieces =
        Stream.of(
                IntStream.range(' ', 0x7f).mapToObj(Character::toString),
                IntStream.range(0, 256).mapToObj("%%%02x"::formatted),
                IntStream.range(0, 256).mapToObj("%%%02X"::formatted),
                Stream.of("üß", "😀", "%%41", "%4"))
            .flatMap(some -> some)
            .toList();
    try (var database = Node.shared().database();
        var query = database.prepareStatement("select canonical_path(?)")) {
      for (String piece : pieces) {
        for (String path : List.of("x" + piece + ".y", "x?" + piece, "é=" + piece)) {
          query.setString(1, path);
          try (ResultSet row = query.executeQuery()) {
            row.next();
            assertThat(row.getString(1)).as(path).isEqualTo(PathSpelling.canonical(path));
          }
        }
      }
    }
  }
}
