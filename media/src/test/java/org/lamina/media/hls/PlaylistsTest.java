package org.lamina.media.hls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.media.Refusal;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.sdp.Track;
import org.lamina.media.sdp.TrackLabel;
import org.lamina.media.time.MediaTime;

class PlaylistsTest {
  private static final String H264 =
      "m=video 0 RTP/AVP 96\na=rtpmap:96 H264/90000\na=fmtp:96 sprop-parameter-sets=Z2QAHqzZQKAv+WEAAAMAAQAAAwA8DxYtlg==,aOvjyyLA\n";
  private static final String G711 = "m=audio 0 RTP/AVP 0\n";
  private static final String LATM =
      "m=audio 0 RTP/AVP 97\na=rtpmap:97 MP4A-LATM/48000/2\na=fmtp:97 cpresent=0;config=400023203fc0\n";
  private static final Rendition VIDEO =
      new Rendition(Rendition.Kind.MP4, 4, Rendition.NONE, false);
  private static final Ladder LADDER =
      new Ladder(List.of(new Ladder.Rung(4, 900, 1000), new Ladder.Rung(1, 90, 100)));

  @Test
  void variantsHaveTrueCodecsAndWhatIsLeftOutIsNamed() throws Exception {
    Presentation title = presentation(H264 + G711 + LATM);
    assertThat(title.leftOut()).isEqualTo("sound (PCMU)");
    assertThat(
            new MultivariantPlaylist(title, false, name -> "v/" + name)
                .text(LADDER, 100, Map.of("note", "a \"b\"\n#c"))
                .lines())
        .containsSubsequence(
            "#EXT-X-SESSION-DATA:DATA-ID=\"org.lamina.note\",VALUE=\"a 'b' #c\"",
            "#EXT-X-STREAM-INF:BANDWIDTH=1000,AVERAGE-BANDWIDTH=900,CODECS=\"avc1.64001e,mp4a.40.2\",RESOLUTION=640x360",
            "v/m4t2.m3u8",
            "v/m1t2.m3u8",
            "#EXT-X-I-FRAME-STREAM-INF:BANDWIDTH=100,CODECS=\"avc1.64001e\",RESOLUTION=640x360,URI=\"v/k1.m3u8\"");
  }

  @Test
  void severalLanguagesAndSubtitlesAreRenditionsWithNamesOfTheirOwn() throws Exception {
    String german = new TrackLabel("de", "", 0).line();
    Presentation title =
        presentation(
            H264
                + LATM
                + german
                + LATM
                + german
                + "m=text 0 RTP/AVP 98\na=rtpmap:98 "
                + Track.TEXT
                + "/1000\n");
    assertThat(new MultivariantPlaylist(title, false, name -> name).text(LADDER, 0, Map.of()))
        .contains(
            "NAME=\"German\",LANGUAGE=\"de\",DEFAULT=YES,AUTOSELECT=YES,URI=\"m0t1.m3u8\"",
            "NAME=\"German 2\"",
            "URI=\"t0t3.m3u8\"",
            "AUDIO=\"AUDIO\",SUBTITLES=\"SUBTITLES\"\nm4.m3u8")
        .doesNotContain("I-FRAME");
  }

  @Test
  void aTitleWithNothingPlayableIsRefusedByName() {
    assertThatThrownBy(() -> presentation("m=video 0 RTP/AVP 26\n" + G711))
        .hasMessageContaining("video (JPEG), sound (PCMU)");
  }

  @Test
  void knownBlocksAreCutExactlyAndTheRestByTheirGops() {
    SegmentPlan plan =
        SegmentPlan.of(MediaTime.ofSeconds(20), null, List.of(span(0, 3), span(10, 14)), 3_000_000);
    assertThat(plan)
        .map(segment -> segment.to().toString())
        .containsExactly("3000.10", "6073.3073", "10000.10", "14000.10", "17073.3073", "end");
    assertThat(plan.stream().mapToLong(Listed::micros).sum()).isEqualTo(20_000_000);
  }

  @Test
  void aRecordingHasItsClockTimesAndLeavesItsGapsOut() {
    var spans =
        new RecordedSpans(
            Instant.parse("2020-01-01T08:00:00Z"), List.of(span(0, 4), span(500, 504)));
    SegmentPlan plan =
        SegmentPlan.of(spans.duration(), spans, List.of(span(0, 2), span(2, 500)), 2_000_000);
    assertThat(text(plan).lines())
        .containsSubsequence(
            "#EXT-X-PROGRAM-DATE-TIME:2020-01-01T08:00:00.000Z",
            "m4-2000.10-499000.0.m4s?a=b",
            "#EXT-X-DISCONTINUITY",
            "#EXT-X-PROGRAM-DATE-TIME:2020-01-01T08:08:20.000Z",
            "m4-499000.0-502073.1073.m4s?a=b",
            "#EXT-X-ENDLIST");
    assertThat(plan).hasSize(4).allMatch(segment -> segment.micros() == 2_000_000);
  }

  @Test
  void theLongestTitleHasABoundedPlaylist() {
    SegmentPlan plan = SegmentPlan.of(MediaTime.ofSeconds(31 * 86_400), null, List.of(), 2_000_000);
    assertThat(plan).hasSizeBetween(SegmentPlan.MAX_SEGMENTS / 2, SegmentPlan.MAX_SEGMENTS);
    assertThat(text(plan).lines().filter(line -> line.startsWith("#EXTINF")).count())
        .isEqualTo(plan.size());
  }

  @Test
  void aLivePlaylistSlidesAndKeepsItsTargetThroughALongGop() throws Exception {
    Track track = presentation(H264).tracks().get(0);
    var plan = new LivePlan(0, true, 2, 100);
    for (int picture = 1; picture <= 30 * 25; picture++) {
      boolean key = picture % 50 == 1 && (picture < 20 * 25 || picture > 28 * 25);
      long time = 40_000L * picture;
      plan.accept(
          new Frame(
              0,
              track.ticks(time),
              time,
              key ? FrameRole.KEY : FrameRole.REFERENCE,
              0,
              ByteBuffer.allocate(0),
              0,
              0));
    }
    assertThat(plan.targetSeconds()).isEqualTo(2);
    assertThat(plan.sequence()).isEqualTo(107);
    assertThat(plan.listed())
        .map(segment -> segment.to().line())
        .containsExactly(16_040L, 18_040L, 20_520L, 23_000L, 25_480L, 27_960L);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "m4t1-0.0-end.m4s",
        "m4t9-0.0-end.m4s",
        "m0-0.0-end.m4s",
        "m4-9.0-9.0.m4s",
        "m4-0.0-end.mp3",
        "k4-0.0-end.m4s",
        "t0t0-0.0-end.vtt"
      })
  void aNameThatIsNoSegmentOfTheTitleIsNotRead(String name) throws Exception {
    var tracks = presentation(H264 + G711).tracks();
    assertThat(SegmentName.parse(name, rendition -> Rendition.parse(rendition, tracks))).isEmpty();
  }

  private static Presentation presentation(String sdp) throws Refusal {
    return Presentation.of(Tracks.of(Sdp.parse(sdp).tracks()), List.of());
  }

  private static String text(SegmentPlan plan) {
    return String.join(
        "",
        new MediaPlaylist(VIDEO, "?a=b", plan, plan.targetSeconds(), 0, MediaPlaylist.Type.WHOLE)
            .text()
            .toList());
  }

  private static RecordedSpans.Span span(int from, int to) {
    return new RecordedSpans.Span(MediaTime.ofSeconds(from), MediaTime.ofSeconds(to));
  }
}
