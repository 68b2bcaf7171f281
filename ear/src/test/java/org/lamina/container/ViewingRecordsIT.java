package org.lamina.container;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.event.Event;
import jakarta.inject.Inject;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.PathFit;
import org.lamina.adapter.api.Viewer;
import org.lamina.adapter.api.WaitStats;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.TitleName;
import org.lamina.node.viewing.History;
import org.lamina.node.viewing.HistoryTable;
import org.lamina.node.viewing.ViewingRecord;
import org.lamina.node.viewing.ViewingSummary;
import org.lamina.node.viewing.ViewingSummary.Ending;
import org.lamina.node.viewing.ViewingTable;
import org.lamina.node.viewing.ViewingTable.Run;

/** The audit of viewings, from its queue to its tables, inside the real EAR. */
@ExtendWith(ArquillianExtension.class)
@Dependent
public class ViewingRecordsIT extends TableChecks {
  @Inject private ViewingTable viewingTable;
  @Inject private HistoryTable historyTable;
  @Inject private Event<ViewingSummary> viewings;

  @Deployment
  public static EnterpriseArchive lamina() {
    return TestArchive.with(ViewingRecordsIT.class);
  }

  @Test
  public void aViewingTravelsThroughItsQueueWhateverItsText() throws Exception {
    UUID id = UUID.randomUUID();
    String player = "'); --\0" + "x".repeat(1_000_000);
    viewings.fire(viewing(id, player, null));
    awaitEqual(List.of("open"), () -> state(id));
    viewings.fire(viewing(id, player, "teardown"));
    awaitEqual(List.of("teardown"), () -> state(id));
    assertEquals(
        List.of("'); --�" + "x".repeat(1016) + "…"),
        query("select player from viewing where id = ?", id));
  }

  @Test
  public void aViewingWaitsInItsQueueWhileItsTableRefusesIt() throws Exception {
    UUID id = UUID.randomUUID();
    // A sequence counts the attempts, since a rollback does not undo it.
    execute("create sequence attempts");
    // The application may not alter viewing, but an ending writes to this table too.
    execute(
        "alter table quality_day add constraint refusal check (nextval('attempts') > 2) not valid");
    try {
      viewings.fire(viewing(id, "", "teardown"));
      awaitEqual(List.of("teardown"), () -> state(id));
    } finally {
      execute("alter table quality_day drop constraint refusal; drop sequence attempts");
    }
  }

  @Test
  public void aViewingThatItsTableRefusesKeepsNoOtherOut() throws Exception {
    UUID refused = UUID.randomUUID();
    List<UUID> others = Stream.generate(UUID::randomUUID).limit(100).toList();
    execute("alter table history add constraint refusal check (viewing_id <> '" + refused + "')");
    try {
      var subject =
          new History.Subject(UUID.randomUUID(), MediaTime.ofSeconds(60), 2, 1, List.of(0.5));
      var played = new History.Played(Instant.now(), MediaTime.ZERO, MediaTime.ofSeconds(9), 1);
      viewings.fire(ended(refused, "videos", new History(subject, List.of(played))));
      others.forEach(id -> viewings.fire(viewing(id, "", "teardown")));
      for (UUID id : others) {
        awaitEqual(List.of("teardown"), () -> state(id));
      }
      assertEquals(List.of(), state(refused));
    } finally {
      execute("alter table history drop constraint refusal");
    }
    awaitEqual(List.of("teardown"), () -> state(refused));
  }

  @Test
  public void recordsWrittenTogetherGiveTheRowsThatTheyWouldAlone() throws SQLException {
    var run = new Run(UUID.randomUUID(), Instant.now());
    List<UUID> ids = Stream.generate(UUID::randomUUID).limit(5).toList();
    var starts = ids.stream().map(id -> ViewingRecord.of(viewing(id, "", null), run.id())).toList();
    var ends = ids.stream().map(id -> ViewingRecord.of(viewing(id, "", "left"), run.id())).toList();
    viewingTable.writeAll(List.of(starts.get(0), ends.get(1)), run);

    viewingTable.writeAll(
        List.of(
            ends.get(0),
            ends.get(0),
            starts.get(1),
            starts.get(2),
            ends.get(2),
            ends.get(3),
            starts.get(3),
            starts.get(4),
            starts.get(4)),
        run);

    List<String> states = new ArrayList<>();
    for (UUID id : ids) {
      states.addAll(state(id));
    }
    assertEquals(List.of("left", "left", "left", "left", "open"), states);
  }

  @Test
  public void aViewingsRowOnlyMovesForward() throws SQLException {
    UUID id = UUID.randomUUID();
    var crashed = new Run(UUID.randomUUID(), Instant.now());
    var next = new Run(UUID.randomUUID(), Instant.now());
    var start = ViewingRecord.of(viewing(id, "", null), crashed.id());
    var ending = ViewingRecord.of(viewing(id, "", "teardown"), crashed.id());

    viewingTable.write(start, crashed);
    viewingTable.interruptBefore(crashed);
    assertEquals(List.of("open"), state(id));
    assertTrue(viewingTable.interruptBefore(next) >= 1);
    viewingTable.write(start, next);
    assertEquals(List.of("interrupted"), state(id));
    viewingTable.write(ending, next);
    viewingTable.write(start, next);
    viewingTable.write(ending, next);
    assertEquals(List.of("teardown"), state(id));
  }

  @Test
  public void aStartThatWaitedThroughACrashIsClosed() throws SQLException {
    UUID id = UUID.randomUUID();
    viewingTable.write(
        ViewingRecord.of(viewing(id, "", null), UUID.randomUUID()),
        new Run(UUID.randomUUID(), Instant.now()));
    assertEquals(List.of("interrupted"), state(id));
  }

  @Test
  public void aHistoryIsWrittenOnceAndPagedWithoutLosingATie() {
    Instant at = Instant.parse("2001-02-03T04:05:06.789Z");
    var subject =
        new History.Subject(UUID.randomUUID(), MediaTime.ofSeconds(60), 2, 1, List.of(0.5, 7e9));
    var one = new History.Played(at, MediaTime.ZERO, MediaTime.ofSeconds(9), 2);
    var tied = new History.Played(at, MediaTime.ofSeconds(20), MediaTime.ofSeconds(21), 1);
    var later = new History.Played(at.plusSeconds(9), MediaTime.ZERO, MediaTime.ofSeconds(1), 2);
    var run = new Run(UUID.randomUUID(), Instant.now());
    for (int i = 1; i <= 2; i++) {
      ViewingSummary start = viewing(new UUID(i, 0), "", null);
      var ended = ended(start.id(), "paged", new History(subject, List.of(one, tied, later)));
      viewingTable.write(ViewingRecord.of(ended, run.id()), run);
      viewingTable.write(ViewingRecord.of(start, run.id()), run);
      viewingTable.write(ViewingRecord.of(ended, run.id()), run);
    }

    List<History.Played> read = new ArrayList<>();
    var page = historyTable.after(HistoryTable.Mark.before(at), "paged", 1);
    while (!page.isEmpty()) {
      assertEquals(subject, page.get(0).subject());
      read.add(page.get(0).played());
      page = historyTable.after(page.get(0).mark(), "paged", 1);
    }
    assertEquals(List.of(one, tied, one, tied, later, later), read);
  }

  private static ViewingSummary viewing(UUID id, String player, String cause) {
    return new ViewingSummary(
        id,
        new TitleName("videos", "a.mp4"),
        new Viewer(new InetSocketAddress(InetAddress.getLoopbackAddress(), 40000), player),
        Instant.now(),
        new DeliveryStats("tcp", true, MediaTime.ZERO, 0, 0, PathFit.UNKNOWN, 0, WaitStats.NONE),
        cause == null ? null : new Ending(Instant.now(), cause, false, null));
  }

  private List<String> state(UUID viewing) throws SQLException {
    return query(
        "select case when interrupted then 'interrupted' else coalesce(cause, 'open') end"
            + " from viewing where id = ?",
        viewing);
  }

  private static ViewingSummary ended(UUID id, String origin, History history) {
    ViewingSummary start = viewing(id, "", null);
    return new ViewingSummary(
        id,
        new TitleName(origin, "a.mp4"),
        start.viewer(),
        start.started(),
        start.delivery(),
        new Ending(Instant.now(), "teardown", false, history));
  }
}
