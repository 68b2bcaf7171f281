package org.lamina.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.JsonObject;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** The pages Reports and Audit, for an auditor in Los Angeles. */
class ReportPagesIT {
  private static final String ZONE = "America/Los_Angeles";
  private static final String VIEWINGS = "/reports.xhtml?report=viewings&origin=west";
  private static final String ROWS = "#report-table tbody tr";

  private static Node node;
  private static Browser auditor;

  /** 03:00 on 1 March in UTC is the evening of 29 February there. */
  @BeforeAll
  static void start() throws Exception {
    node = Node.shared();
    try (var sql = new AuditSql(node.database())) {
      sql.addViewings("west", "'Grüße.mp4'", "2024-02-29 20:00Z", 1);
      sql.addViewings("west", "'Gr%C3%BC%C3%9Fe.mp4'", "2024-03-01 03:00Z", 2);
      sql.addViewings("west", "'100%25%20sure.mp4'", "2024-03-01 09:00Z", 4);
      sql.run(
          """
          insert into traffic (day, origin, member, delivered_bytes, origin_bytes)
            values ('2024-02-29', 'west', '', 100, 0), ('2024-03-01', 'west', '', 900, 5000);
          insert into traffic_quarter (day, quarter, origin, member, delivered_bytes, origin_bytes)
            values ('2024-03-01', '2024-03-01 07:45Z', 'west', '', 200, 5000),
                   ('2024-03-01', '2024-03-01 08:00Z', 'west', '', 700, 0);
          insert into peer_traffic values ('2024-03-01', 'west', '', 7, 0);
          insert into peer_traffic_quarter values ('2024-03-01', 'west', '', 7, 0, '2024-03-01 18:30Z');
          insert into viewing (id, run, origin, path, address, port, player, transport, started_at, ended_at, cause,
                               interrupted, position_micros, bytes, cached_bytes)
            values (gen_random_uuid(), gen_random_uuid(), 'west-crashed', 'a', '::1', 1, '', 'tcp', now(), now(),
                    'crash', true, 0, 4500, 0);
          insert into admin_change values (default, now(), '', 'western', '', 'policy.change', 'policy',
            '{"cacheBytes": "(default)", "gone": "1"}', '{"cacheBytes": "20000000", "gone": "2"}'),
            (default, now(), '', 'western', '', 'title.pin', 'west/Gr%C3%BC%C3%9Fe.mp4', null, null)
          """);
    }
    auditor = new Browser(node);
    auditor.travelTo(ZONE);
    auditor.open("/");
    auditor.type("username", "admin");
    auditor.type("password", Node.PASSWORD + Keys.ENTER);
    auditor.sees("Overview", "Times and days are in " + ZONE);
  }

  @AfterAll
  static void stop() throws Exception {
    auditor.close();
  }

  @Test
  void aDayHasItsEveningOnThePageAndInTheDownload() throws Exception {
    auditor.open(VIEWINGS + "&since=2024-02-29&until=2024-02-29");
    auditor.sees("2024-02-29 19:00:00", "Viewings\n3", "Sent\n300 B");
    auditor.inspect("report-in-a-zone");
    assertThat(auditor.download("download").lines().skip(1))
        .hasSize(3)
        .allMatch(row -> row.contains(",west,Grüße.mp4,") && row.endsWith("," + ZONE))
        .anyMatch(row -> row.contains(",2024-02-29T19:00:00-08:00,"));
  }

  @Test
  void anInstantFromTheAddressStaysInTheFormAndTheDownload() {
    auditor.open(VIEWINGS + "&since=2024-03-01T08:00:00Z");
    auditor.type("search", "mp4" + Keys.ENTER);
    auditor.finds("#search[value=mp4]", 1);
    auditor.finds(ROWS, 4);
    assertThat(auditor.download("download").lines()).hasSize(1 + 4);
  }

  @Test
  void sumsAreByTheZonesDaysAndMonths() throws Exception {
    auditor.open("/reports.xhtml?report=traffic-saved&origin=west&until=2024-02-29");
    auditor.sees("Sent to viewers\n300 B", "Saved\n−4.7 kB");
    auditor.open("/reports.xhtml?report=delivered-quality&origin=west&since=2024-03-01");
    auditor.sees("Viewings\n4");
    auditor.open("/reports.xhtml?report=top-titles-by-month&origin=west&until=2024-02-29");
    auditor.sees("Grüße.mp4", "Rows\n1", "Viewings\n3");

    assertThat(sums("traffic-saved?origin=west&zone=" + ZONE, "day", "saved_bytes"))
        .containsExactly("2024-03-01 700", "2024-02-29 -4700");
    assertThat(sums("traffic-saved?origin=west", "day", "saved_bytes"))
        .containsExactly("2024-03-01 -4100", "2024-02-29 100");
    assertThat(sums("peer-traffic?peer=west&zone=Asia/Calcutta", "day", "sent_bytes"))
        .containsExactly("2024-03-02 7");
    assertThat(sums("top-titles-by-month?origin=west&zone=Asia/Tokyo", "month", "viewings"))
        .containsExactly("2024-03-01 4", "2024-03-01 3");
    String first = "traffic-saved?origin=west&limit=1&zone=" + ZONE;
    String next = node.api().get("/api/v1/reports/" + first).json().getString("next");
    assertThat(sums(first + "&after=" + next, "day", "saved_bytes"))
        .containsExactly("2024-02-29 -4700");
  }

  @Test
  void aPartOfANameFindsBothSpellingsAndATitleLeadsToItsViewings() throws Exception {
    auditor.open(VIEWINGS);
    auditor.type("search", "GRÜ" + Keys.ENTER);
    auditor.finds(ROWS, 3);
    auditor.type("search", "0% s" + Keys.ENTER);
    auditor.finds(ROWS, 4);
    for (String absent : List.of("25", "BC", ".*", "(", "\\")) {
      auditor.open(VIEWINGS);
      auditor.type("search", absent + Keys.ENTER);
      auditor.sees("No row matches");
    }

    auditor.open("/reports.xhtml?report=top-titles&origin=west");
    auditor.press(By.linkText("Grüße.mp4"));
    auditor.finds("#filter-path[value='Grüße.mp4']", 1);
    auditor.finds(ROWS, 3);
    auditor.press(By.linkText("::1"));
    auditor.finds("#filter-address[value='::1']", 1);
  }

  @Test
  void aSearchFindsNoSecretThatAnEarlierReleaseHasRecorded() throws Exception {
    try (var sql = new AuditSql(node.database())) {
      sql.addViewings("west-secret", "'a.mp4?token=s3cret&room=blue'", "2024-01-01", 1);
    }
    String search = "viewings?origin=west-secret&search=";
    assertThat(sums(search + "blue", "origin", "bytes")).hasSize(1);
    assertThat(sums(search + "s3c", "origin", "bytes")).isEmpty();
  }

  @Test
  void aSearchFindsAnAccentWhetherItIsComposedOrNot() throws Exception {
    try (var sql = new AuditSql(node.database())) {
      for (String path :
          List.of("'Caf%C3%A9.mp4'", "'Cafe%CC%81.mp4'", "'Cafe\u0301.mp4'", "'Cafe.mp4'")) {
        sql.addViewings("west-accents", path, "2024-01-01", 1);
      }
    }
    for (String typed : List.of("caf%C3%A9.", "CAFE%CC%81.")) {
      auditor.open("/reports.xhtml?report=viewings&origin=west-accents&search=" + typed);
      auditor.finds(ROWS, 3);
    }
    assertThat(
            sums(
                "viewings?origin=west-accents&search=" + "%EA%B0%81".repeat(200),
                "origin",
                "bytes"))
        .isEmpty();
  }

  @Test
  void aRefusalNamesTheFieldsByTheirLabels() {
    auditor.open(VIEWINGS + "&since=2024-03-02&until=2024-03-01");
    auditor.sees("“First day” must not be after “Last day”.");
    auditor.open(VIEWINGS + "&until=soon");
    auditor.sees("“Last day” must be a day");
    auditor.open(VIEWINGS + "&after=x");
    auditor.sees("The address names no page of this report.");
  }

  @Test
  void aListThatIsLeftAtAnyFiltersNothing() {
    auditor.open("/reports.xhtml?report=viewings&until=2024-03-02");
    auditor.type("search", "GRÜ" + Keys.ENTER);
    auditor.finds("#search[value='GRÜ']", 1);
    auditor.finds(ROWS, 3);
    auditor.open("/audit.xhtml");
    auditor.type("search", "west/Grü" + Keys.ENTER);
    auditor.finds("#search[value='west/Grü']", 1);
    auditor.sees("west/Grüße.mp4");
  }

  @Test
  void anInterruptedViewingIsMarked() {
    auditor.open("/reports.xhtml?report=viewings&origin=west-crashed");
    auditor.sees("4.5 kB\nat least: interrupted");
  }

  @Test
  void anActionIsChosenFromAListAndAPolicyIsInItsPagesWords() throws Exception {
    auditor.open("/audit.xhtml?user=western");
    auditor.sees("west/Grüße.mp4");
    auditor.choose("filter-action", "Policy changed");
    auditor.press("show");
    auditor.finds(ROWS, 1);
    auditor.sees("Cache size: 10 GB (default) → 20 MB", "gone: 1 → 2");
    auditor.inspect("audit-of-a-policy");
  }

  private static List<String> sums(String report, String date, String column) throws Exception {
    return node
        .api()
        .get("/api/v1/reports/" + report)
        .json()
        .getJsonArray("items")
        .getValuesAs(JsonObject.class)
        .stream()
        .map(row -> row.getString(date) + " " + row.get(column))
        .toList();
  }
}
