package org.lamina.node.viewing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.json.Json;
import jakarta.json.JsonObject;
import jakarta.json.bind.JsonbException;
import java.io.StringReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.adapter.api.DeliveryStats;
import org.lamina.adapter.api.PathFit;
import org.lamina.adapter.api.Viewer;
import org.lamina.adapter.api.WaitStats;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.TitleName;
import org.lamina.node.viewing.ViewingSummary.Ending;

class ViewingMessageTest {
  private static final String ENDED =
      """
      {"id":"00000000-0000-0000-0000-000000000001","run":"00000000-0000-0000-0000-000000000002",
       "origin":"videos","path":"a.mp4","address":"127.0.0.1","port":40000,"player":"Lavf61",
       "transport":"tcp","startedAt":"2025-01-02T03:04:05.678901234Z","positionMicros":7000000000,
       "bytes":9,"cachedBytes":8,"endedAt":"2025-01-02T03:05:00Z","cause":"teardown",%s
       "history":{"title":"00000000-0000-0000-0000-000000000003","durationMicros":9000000000,
        "blockSeconds":2.002,"leadInSeconds":0.5,"layerBytesPerSecond":[1.0E+7,0.0],
        "stretches":[[1735787046001,0,7000000000,2]]},
       "pictures":50,"droppedPictures":7,"account":"ann","peer":"branch",
       "freezes":2,"frozenMicros":3,"playedMicros":4,%s"startupMicros":90000}
      """;

  private static final Ending ENDING =
      new Ending(Instant.parse("2025-01-02T03:05:00Z"), "teardown", false, null);

  @ParameterizedTest
  @ValueSource(strings = {"", "Lavf61", "\"},\\ \r\n\t<b>'é😀"})
  void carriesTextUnchanged(String player) {
    for (ViewingRecord viewing :
        new ViewingRecord[] {viewing(player, null), viewing(player, ENDING)}) {
      assertThat(viewing.player()).isEqualTo(player);
      assertThat(ViewingRecord.parse(viewing.format())).isEqualTo(viewing);
    }
  }

  @Test
  void carriesTheHistory() {
    var history =
        new History(
            new History.Subject(
                new UUID(0, 3), MediaTime.ofSeconds(9000), 2.002, 1 / 3.0, List.of(1e7, 0.0, 0.1)),
            List.of(
                new History.Played(
                    Instant.parse("2025-01-02T03:04:06.001Z"),
                    MediaTime.ZERO,
                    MediaTime.ofSeconds(7000),
                    3),
                new History.Played(
                    Instant.parse("2025-01-02T05:04:06Z"), new MediaTime(1), new MediaTime(2), 1)));
    ViewingRecord viewing = viewing("", new Ending(ENDING.at(), "teardown", true, history));
    assertThat(ViewingRecord.parse(viewing.format()).history()).isEqualTo(history);
  }

  @ParameterizedTest
  @NullSource
  @ValueSource(longs = 5_000_000_000L)
  void carriesWhoWatchedAndHowLongTheyWaited(Long startup) {
    var experience = new WaitStats(startup, 2, 3, 4, 5);
    var fit = new PathFit("backlog", 0, null, null, 0, 4, 10, 1, 0);
    ViewingRecord viewing =
        ViewingRecord.of(
            new ViewingSummary(
                new UUID(0, 1),
                new TitleName("videos", "a.mp4"),
                new Viewer(
                    new InetSocketAddress(InetAddress.getLoopbackAddress(), 40000),
                    "",
                    "branch",
                    "ann",
                    null,
                    Viewer.Way.RTSP),
                ENDING.at(),
                new DeliveryStats("tcp", false, MediaTime.ZERO, 9, 0, fit, 0, experience),
                ENDING),
            new UUID(0, 2));
    assertThat(ViewingRecord.parse(viewing.format()))
        .extracting(ViewingRecord::peer, ViewingRecord::account, ViewingMessageTest::waits)
        .containsExactly("branch", "ann", experience);
  }

  @Test
  void replacesWhatPostgresCannotHold() {
    assertThat(viewing("a\0b" + (char) 0xD800, null).player()).isEqualTo("a�b�");
  }

  @Test
  void cutsLongTextOnceAndBetweenCharacters() {
    ViewingRecord viewing = viewing("😀".repeat(100_000), null);
    assertThat(viewing.player()).isEqualTo("😀".repeat(1023) + "…");
    assertThat(ViewingRecord.parse(viewing.format())).isEqualTo(viewing);
  }

  @Test
  void readsTheReleasedFormat() {
    String released =
        """
        {"id": "00000000-0000-0000-0000-000000000001", "run": "00000000-0000-0000-0000-000000000002",
         "origin": "videos", "path": "a.mp4?b=c", "address": "127.0.0.1", "port": 40000,
         "player": "Lavf61", "transport": "tcp", "startedAt": "2025-01-02T03:04:05.678Z",
         "endedAt": "2025-01-02T03:05:00Z", "cause": "teardown", "positionMicros": 7000000000,
         "bytes": 6000000000, "cachedBytes": 5000000000}
        """;
    assertThat(ViewingRecord.parse(released)).isEqualTo(viewing("Lavf61", ENDING));
  }

  @Test
  void readsAnEndingOfAReleaseThatKnewNoFailuresOrLostPictures() {
    ViewingRecord ended = ViewingRecord.parse(ENDED.formatted("", ""));
    assertThat(ended.failed()).isFalse();
    assertThat(waits(ended)).isEqualTo(new WaitStats(90_000L, 2, 3, 4, 0));
    assertThat(ended)
        .extracting(
            ViewingRecord::pictures,
            ViewingRecord::droppedPictures,
            ViewingRecord::account,
            ViewingRecord::peer)
        .containsExactly(50L, 7L, "ann", "branch");
    assertThat(ended.history())
        .isEqualTo(
            new History(
                new History.Subject(
                    new UUID(0, 3), MediaTime.ofSeconds(9000), 2.002, 0.5, List.of(1e7, 0.0)),
                List.of(
                    new History.Played(
                        Instant.parse("2025-01-02T03:04:06.001Z"),
                        MediaTime.ZERO,
                        MediaTime.ofSeconds(7000),
                        2))));
  }

  @Test
  void readsAndWritesAnEndingOfTheLastRelease() {
    String released = ENDED.formatted("\"failed\":true,", "\"lostPictures\":5,");
    ViewingRecord ended = ViewingRecord.parse(released);
    assertThat(ended.failed()).isTrue();
    assertThat(ended.lostPictures()).isEqualTo(5);
    assertThat(tree(ended.format())).isEqualTo(tree(released));
  }

  @ParameterizedTest
  @ValueSource(strings = {"id", "run", "origin", "startedAt"})
  void refusesAMessageThatItsTableCouldNeverTake(String field) {
    String lacking =
        Json.createObjectBuilder(tree(ENDED.formatted("", ""))).remove(field).build().toString();
    assertThatThrownBy(() -> ViewingRecord.parse(lacking)).isInstanceOf(JsonbException.class);
  }

  private static JsonObject tree(String json) {
    return Json.createReader(new StringReader(json)).readObject();
  }

  private static WaitStats waits(ViewingRecord viewing) {
    return new WaitStats(
        viewing.startupMicros(),
        viewing.freezes(),
        viewing.frozenMicros(),
        viewing.playedMicros(),
        viewing.lostPictures());
  }

  private static ViewingRecord viewing(String player, Ending ending) {
    return ViewingRecord.of(
        new ViewingSummary(
            new UUID(0, 1),
            new TitleName("videos", "a.mp4?b=c"),
            new Viewer(new InetSocketAddress(InetAddress.getLoopbackAddress(), 40000), player),
            Instant.parse("2025-01-02T03:04:05.678Z"),
            new DeliveryStats(
                "tcp",
                true,
                MediaTime.ofSeconds(7000),
                6_000_000_000L,
                5_000_000_000L,
                PathFit.UNKNOWN,
                0,
                WaitStats.NONE),
            ending),
        new UUID(0, 2));
  }
}
