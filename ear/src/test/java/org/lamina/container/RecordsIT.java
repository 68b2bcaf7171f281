package org.lamina.container;

import static org.junit.jupiter.api.Assertions.assertEquals;

import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.event.Event;
import jakarta.inject.Inject;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.media.title.Validity;
import org.lamina.node.cache.CacheContents;
import org.lamina.node.cache.CacheTable;
import org.lamina.node.cache.TitleLookupBean;
import org.lamina.node.cache.TitleState;
import org.lamina.node.count.Count;
import org.lamina.node.count.CountBatch;
import org.lamina.node.count.Counts;
import org.lamina.node.count.Subject;
import org.lamina.node.measure.CountTables;
import org.lamina.node.origin.Origin;
import org.lamina.node.origin.OriginSettings;
import org.lamina.node.origin.OriginUrl;
import org.lamina.node.origin.Origins;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.snapshot.CacheChange;
import org.lamina.node.planner.snapshot.HeldBlock;
import org.lamina.node.planner.snapshot.HeldTitle;
import org.lamina.node.planner.snapshot.Standing;
import org.lamina.node.planner.snapshot.StandingsChanged;
import org.lamina.node.standing.StandingTable;

/** The cache's tables and their journal, inside the real EAR. */
@ExtendWith(ArquillianExtension.class)
@Dependent
public class RecordsIT extends TableChecks {
  private static final Description MEDIA =
      new Description("m=video 0 RTP/AVP 96\r\n", MediaTime.ofSeconds(9000), Validity.NONE);

  @Inject private Origins origins;
  @Inject private CacheContents cache;
  @Inject private TitleLookupBean lookups;
  @Inject private CacheTable table;
  @Inject private StandingTable standingTable;
  @Inject private CountTables countTables;
  @Inject private Event<StandingsChanged> standings;
  @Inject private Event<CacheChange> changes;

  @Deployment
  public static EnterpriseArchive lamina() {
    return TestArchive.with(RecordsIT.class);
  }

  @Test
  public void aTitleComesBackAsItWasWrittenHoweverOften() throws SQLException {
    HeldTitle held = held(UUID.randomUUID(), newTitle("é'%?=".repeat(820)), 0, 1, 4000);
    write(held, null);
    write(held, null);
    assertEquals(List.of(held), loaded(held));
    assertEquals(
        List.of("0 10", "2 5000000000"),
        query(
            "select layer || ' ' || bytes from segment where title_id = ? and block = 1 order by 1",
            held.id()));
  }

  @Test
  public void aWriteOfSomeBlocksLeavesTheOthers() {
    UUID id = UUID.randomUUID();
    Title title = newTitle("a.mp4");
    write(held(id, title, 0, 1, 2), null);
    write(held(id, title, 3), Set.of(1, 3));
    assertEquals(List.of(held(id, title, 0, 2, 3)), loaded(held(id, title)));
  }

  @Test
  public void aNewEditionDropsEveryOldBlock() {
    UUID id = UUID.randomUUID();
    Title title = newTitle("a.mp4");
    write(held(id, title, 0, 1), null);
    HeldTitle next = held(id, new Title(title.name(), UUID.randomUUID(), MEDIA), 5);
    write(next, Set.of(5));
    assertEquals(List.of(next), loaded(next));
  }

  @Test
  public void titlesGoWithTheirOriginsUrlAndWithNothingElse() {
    HeldTitle held = held(UUID.randomUUID(), newTitle("a.mp4"), 0);
    String origin = held.title().name().origin();
    write(held, null);
    origins.put(originAt(origin, "first", Map.of("maxSessions", 7)));
    assertEquals(List.of(held), loaded(held));
    origins.put(originAt(origin, "second", Map.of("maxSessions", 7)));
    assertEquals(List.of(), loaded(held));

    write(held, null);
    origins.remove(origin);
    write(held, null);
    assertEquals(List.of(), loaded(held));
  }

  @Test
  public void aPathThatPostgresCannotHoldIsLeftOutAndNotAltered() {
    HeldTitle held = held(UUID.randomUUID(), newTitle("a\0.mp4"), 0);
    write(held, null);
    assertEquals(List.of(), loaded(held));
  }

  @Test
  public void theJournalWritesWhatTheIndexHoldsNow() throws Exception {
    TitleName name = newTitle("a.mp4").name();
    Title title =
        lookups.described(name, originAt(name.origin(), "first", Map.of()).upstream(), MEDIA);
    HeldTitle known = held(cache.titles(name.origin(), 0, 1).items().get(0).id(), title);
    awaitEqual(List.of(known), () -> loaded(known));

    HeldTitle unknown = held(UUID.randomUUID(), newTitle("b.mp4"), 0);
    write(unknown, null);
    write(held(known.id(), title, 3), null);
    changes.fire(new CacheChange(unknown.id(), 0));
    changes.fire(new CacheChange(known.id(), 3));
    awaitEqual(List.of(), () -> loaded(unknown));
    awaitEqual(List.of(known), () -> loaded(known));
  }

  @Test
  public void aBatchOfCountsIsAddedOnceHoweverOftenItIsTried() throws SQLException {
    UUID run = UUID.randomUUID();
    var eviction = new Subject.Eviction(run, new TitleName("o", "a\0.mp4"), Subject.Cause.SPACE);
    var rows =
        Map.of(new CountBatch.Row(Instant.now(), eviction), new Counts().add(Count.BYTES, 7));
    for (int number : new int[] {1, 1, 2, 1, 2}) {
      countTables.add(new CountBatch(run, number, rows));
    }
    assertEquals(List.of("14"), query("select bytes from eviction where title_id = ?", run));

    countTables.prune(Instant.now().plus(Duration.ofDays(399)));
    assertEquals(List.of("14"), query("select bytes from eviction where title_id = ?", run));
    countTables.prune(Instant.now().plus(Duration.ofDays(401)));
    assertEquals(List.of(), query("select bytes from eviction where title_id = ?", run));
  }

  @Test
  public void aStandingComesBackForItsEditionAndLosesItsLocks() throws SQLException {
    UUID id = UUID.randomUUID();
    Title title = newTitle("a.mp4");
    var standing =
        new Standing(
            id,
            List.of(new Standing.Layer(0, 1.5, 1.5, 2.5, true)),
            ByteBuffer.wrap(new byte[] {1, 0, -1}));
    Map<UUID, Standing> present = Map.of(title.edition(), standing);
    standingTable.write(List.of(id), present);
    assertEquals(List.of(), popularity(id));

    write(held(id, title, 0), null);
    table.introduce(Map.of(id, title));
    assertEquals(List.of(held(id, title, 0)), loaded(held(id, title)));
    standingTable.write(List.of(id), present);
    standingTable.write(List.of(id), present);
    assertEquals(List.of("a.mp4 0 1.5 2.5 t"), popularity(id));
    Map<UUID, ByteBuffer> memories = new HashMap<>();
    standingTable.load((edition, memory) -> memories.put(edition, ByteBuffer.wrap(memory)));
    assertEquals(standing.memory(), memories.get(title.edition()));
    standingTable.clearLocks();
    assertEquals(List.of("a.mp4 0 1.5 2.5 f"), popularity(id));

    table.introduce(Map.of(id, new Title(title.name(), UUID.randomUUID(), MEDIA)));
    assertEquals(List.of(), popularity(id));
  }

  @Test
  public void theJournalWritesAStandingWhoseTitleHasNoRowAndDropsOneThatIsGone() throws Exception {
    TitleName name = newTitle("a.mp4").name();
    HeldTitle known =
        held(
            CachedTitle.idOf(name),
            lookups.described(name, originAt(name.origin(), "first", Map.of()).upstream(), MEDIA));
    awaitEqual(List.of(known), () -> loaded(known));
    table.write(List.of(new TitleState(known.id(), null, null)));
    HeldTitle gone = held(UUID.randomUUID(), newTitle("b.mp4"));
    write(gone, null);
    var standing =
        new Standing(
            gone.id(), List.of(new Standing.Layer(0, 1, 1, 1, false)), ByteBuffer.allocate(1));
    standingTable.write(List.of(gone.id()), Map.of(gone.title().edition(), standing));
    assertEquals(1, popularity(gone.id()).size());

    standings.fire(new StandingsChanged(Set.of(gone.id())));
    awaitEqual(List.of(), () -> popularity(gone.id()));
    standings.fire(new StandingsChanged(Set.of(known.id())));
    awaitEqual(List.of("a.mp4 0 0 0 f"), () -> popularity(known.id()));
  }

  private List<String> popularity(UUID title) throws SQLException {
    return query(
        "select concat_ws(' ', path, layer, weighted_hit, layer_weighted, locked) from popularity where title_id = ?",
        title);
  }

  /** A title of an origin of its own, which the index does not know. */
  private Title newTitle(String path) {
    String origin = UUID.randomUUID().toString();
    origins.put(originAt(origin, "first", Map.of()));
    return new Title(new TitleName(origin, path), UUID.randomUUID(), MEDIA);
  }

  private static Origin originAt(String name, String prefix, Map<String, Object> settings) {
    return new Origin(
        name, OriginUrl.parse("rtsp://127.0.0.1:9/" + prefix), OriginSettings.of(settings));
  }

  private static HeldTitle held(UUID id, Title title, int... numbers) {
    List<HeldBlock> blocks = new ArrayList<>();
    for (int n : numbers) {
      var block =
          new Block(
              new BlockId(title.edition(), n),
              new Landmark(MediaTime.ofSeconds(2.0 * n), -n),
              new Landmark(MediaTime.ofSeconds(2.0 * n + 2), -n - 1),
              n == 4000,
              List.of(10L, 0L, 5_000_000_000L));
      blocks.add(new HeldBlock(block, List.of(0, 2), n == 4000));
    }
    return new HeldTitle(id, title, blocks);
  }

  private void write(HeldTitle held, Set<Integer> blocks) {
    table.write(List.of(new TitleState(held.id(), blocks, held)));
  }

  private List<HeldTitle> loaded(HeldTitle like) {
    return table.load().stream().filter(title -> title.id().equals(like.id())).toList();
  }
}
