package org.lamina.node.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.lamina.adapter.api.Trouble;
import org.lamina.adapter.api.Trouble.Kind;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Description;
import org.lamina.media.title.TitleName;
import org.lamina.media.title.Validity;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.settings.JsonText;

class RecentReasonsTest {
  private static final TitleName NAME = new TitleName("videos", "a.mp4");
  private static final UUID ID = CachedTitle.idOf(NAME);

  private Instant now = Instant.parse("2025-01-02T03:04:05Z");
  private final RecentReasons recent = new RecentReasons(() -> now, "");

  @Test
  void aReasonIsNewsOnceWhateverItsFigures() {
    assertThat(note(Kind.PACKETS_LOST, "3 packets were lost at 2.5 s")).isTrue();
    Instant first = now;
    now = now.plusSeconds(2);
    assertThat(note(Kind.PACKETS_LOST, "12 packets were lost at 14 s")).isFalse();
    assertThat(reasons())
        .singleElement()
        .extracting(Reason::cause, Reason::count, Reason::firstAt, Reason::lastAt)
        .containsExactly("12 packets were lost at 14 s", 2L, first, now);

    now = now.plus(Duration.ofHours(2));
    assertThat(note(Kind.PACKETS_LOST, "1 packets were lost at 0 s")).isTrue();
  }

  @Test
  void anotherStatusIsAnotherReason() {
    note(Kind.ORIGIN_FAILED, "the origin answered PLAY with 455");
    assertThat(note(Kind.ORIGIN_FAILED, "the origin answered PLAY with 457")).isTrue();
  }

  @Test
  void aResolvedReasonGoesLastAndHoldsAgainWhenItIsToldAgain() {
    note(Kind.PLACE_UNSURE, "unsure");
    now = now.plusSeconds(1);
    note(Kind.NO_DISK, "full");
    recent.resolve(ID, Set.of(Kind.NO_DISK));
    assertThat(reasons()).map(Reason::resolvedAt).containsExactly(null, now);
    assertThat(recent.holds(ID, Set.of(Kind.NO_DISK))).isFalse();
    assertThat(note(Kind.NO_DISK, "full")).isFalse();
    assertThat(recent.holds(ID, Set.of(Kind.NO_DISK))).isTrue();
  }

  @Test
  void madeUpNamesPushOutNoTitlesReasons() {
    note(Kind.PACKETS_LOST, "lost");
    for (int i = 0; i < 10_000; i++) {
      recent.note(new TitleName("videos", "" + i), new Trouble(Kind.NOT_DESCRIBED, "404"));
    }
    assertThat(recent.all()).hasSize(RecentReasons.MAX_UNDESCRIBED + 1);
    assertThat(reasons()).hasSize(1);
  }

  @Test
  void keepsOnlyTheLatestTitlesAndReasons() {
    for (int i = 0; i < 3000; i++) {
      recent.note(new TitleName("videos", "" + i), new Trouble(Kind.NO_ROOM, "full"));
      note(Kind.ORIGIN_FAILED, "x".repeat(1 + i % 20));
    }
    assertThat(recent.all()).hasSize(RecentReasons.MAX_TITLES);
    assertThat(reasons()).hasSize(RecentReasons.MAX_REASONS);
  }

  @Test
  void aCauseIsOneShortLineWithNoLoginOrToken() {
    note(
        Kind.ORIGIN_FAILED,
        "no rtsp://ann:pw@host/a?sig=hush&b=1 here\nreally? " + "z".repeat(9999));
    assertThat(reasons().get(0).cause()).startsWith("no rtsp://host/a here really? z").hasSize(400);
  }

  @Test
  void reasonsPassBetweenMembersUnchanged() {
    note(Kind.NO_DISK, "full");
    recent.resolve(ID, Set.of(Kind.NO_DISK));
    recent.note(new TitleName("other", "b?c=d"), new Trouble(Kind.NO_END, "live"));
    assertThat(
            List.of(
                JsonText.parse(
                    JsonText.of(recent.all().toArray(TitleReasons[]::new)), TitleReasons[].class)))
        .isEqualTo(recent.all());
  }

  @Test
  void theConnectionTestNamesTheReasonThatHolds() {
    var title = new Description("m=video", MediaTime.ofSeconds(12), Validity.NONE);
    note(Kind.PLACE_UNSURE, "the origin gives no position");
    note(Kind.DAMAGED, "a file was damaged");
    Diagnosis troubled = TroubleWording.described(title, reasons());
    assertThat(troubled.cacheable()).isFalse();
    assertThat(troubled.finding()).endsWith("the origin gives no position.");
    assertThat(troubled.advice()).isEqualTo(Kind.PLACE_UNSURE.advice());

    recent.resolve(ID, Set.of(Kind.PLACE_UNSURE));
    assertThat(TroubleWording.described(title, reasons()).cacheable()).isTrue();
    assertThat(
            TroubleWording.described(new Description("m=video", null, Validity.NONE), List.of())
                .cacheable())
        .isFalse();
  }

  private boolean note(Kind kind, String cause) {
    return recent.note(NAME, new Trouble(kind, cause)).isPresent();
  }

  private List<Reason> reasons() {
    return recent.of(ID).orElseThrow().reasons();
  }
}
