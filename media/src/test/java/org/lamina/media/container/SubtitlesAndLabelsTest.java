package org.lamina.media.container;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.media.codec.Cue;
import org.lamina.media.file.LocalFile;
import org.lamina.media.sdp.RetransmissionOffer;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.sdp.SdpOffer;
import org.lamina.media.sdp.Track;
import org.lamina.media.subtitle.CueList;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

class SubtitlesAndLabelsTest {
  private static final String SRT =
      """
      1
      00:00:00,500 --> 00:00:01,500
      <i>Grüße</i> – „so“
      a < b

      2
      00:00:02,500 --> 00:00:06,500
      42
      """;
  private static final List<Cue> CUES =
      List.of(
          new Cue(500_000, 1_500_000, "Grüße – „so“\na < b"), new Cue(2_500_000, 6_500_000, "42"));

  @TempDir static Path shared;
  @TempDir Path folder;

  @BeforeAll
  static void encode() throws IOException {
    Files.writeString(shared.resolve("text.srt"), SRT);
    new Ffmpeg(shared)
        .make(Ffmpeg.SOURCES + "-c:v libx264 -preset ultrafast -g 20 -c:a aac source.mp4");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mov_text a.mp4",
        "mov_text -movflags frag_keyframe+empty_moov b.mp4",
        "srt a.mkv",
        "ass b.mkv",
        "webvtt c.mkv"
      })
  void furtherLanguagesAndSubtitlesAreTracks(String output) throws IOException {
    Path file =
        new Ffmpeg(shared)
            .make(
                "-i source.mp4 -i text.srt -map 0:v -map 0:a -map 0:a -map 1 -c copy -metadata:s:a:0 language=eng -metadata:s:a:1 language=ger -metadata:s:s:0 language=fra -c:s "
                    + output);
    OpenMovie movie = OpenMovie.of(Files.readAllBytes(file));

    assertThat(movie.sdp().tracks())
        .extracting(track -> track.label().language())
        .containsExactly("", "en", "de", "fr");
    List<Cue> cues = cues(movie, 0, 3);
    assertThat(cues).extracting(Cue::text).isEqualTo(CUES.stream().map(Cue::text).toList());
    assertThat(cues.get(1).start()).isBetween(2_450_000L, 2_550_000L);
    assertThat(cues.get(1).end() - cues.get(1).start()).isEqualTo(4_000_000);
    assertThat(movie.notes())
        .containsExactly("RTSP cannot carry the subtitles (fr), which only browsers get.");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "windows-1252, false"
  })
  void aFileBesideTheMovieIsReadAsPeopleSaveIt(Charset charset, boolean marked) throws IOException {
    Files.writeString(
        folder.resolve("talk.de.srt"),
        (marked ? "\ufeff" : "") + SRT.replace("\n", "\r\n"),
        charset);
    try (var file = LocalFile.of(talk())) {
      OpenMovie movie = OpenMovie.of(file);

      assertThat(movie.sdp().tracks().get(2).label().language()).isEqualTo("de");
      assertThat(cues(movie, 0, 2)).isEqualTo(CUES);
      assertThat(cues(movie, 6.1, 2).stream().filter(CUES.get(0)::equals)).isEmpty();
      assertThat(cues(movie, 4.1, 2))
          .as("still showing after a seek")
          .isEqualTo(CUES.subList(1, 2));
    }
  }

  @Test
  void subtitlesThatComeOrChangeMakeANewEditionAndThoseOfOtherMoviesDoNot() throws IOException {
    Path talk = talk();
    List<Object> alone = edition(talk);
    Files.writeString(folder.resolve("talk.part2.srt"), SRT);
    Files.writeString(folder.resolve("talks.srt"), SRT);
    assertThat(edition(talk)).isEqualTo(alone);

    Files.writeString(folder.resolve("talk.SRT"), SRT);
    List<Object> added = edition(talk);
    Files.writeString(folder.resolve("talk.SRT"), SRT + "more");
    assertThat(added).doesNotContainAnyElementsOf(alone).doesNotContainAnyElementsOf(edition(talk));
  }

  @Test
  void aLinkOutOfTheFolderIsNoSubtitleAndAFileWithNoCueIsNamed() throws IOException {
    Files.createSymbolicLink(folder.resolve("talk.srt"), shared.resolve("text.srt"));
    Files.createSymbolicLink(folder.resolve("talk.de.srt"), Path.of("talk.de.srt"));
    Files.writeString(folder.resolve("talk.vtt"), "WEBVTT\n");
    try (var file = LocalFile.of(talk())) {
      OpenMovie movie = OpenMovie.of(file);
      assertThat(movie.sdp().tracks()).hasSize(2);
      assertThat(movie.notes())
          .containsExactly("talk.vtt is left out: it has no cue of SubRip or WebVTT.");
    }
  }

  /** Key frames come every 1.5 s, so blocks start between the lines of the grid. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "mov_text a.mp4",
        "mov_text -movflags frag_keyframe+empty_moov a.mp4",
        "srt a.mkv"
      })
  void theBlockThatASeekFindsHasTheCueThatIsShowing(String output) throws IOException {
    Files.writeString(folder.resolve("a.srt"), "1\n00:00:00,200 --> 00:00:06,900\nlong\n");
    Path file =
        new Ffmpeg(folder)
            .make(Ffmpeg.SOURCES + "-i a.srt " + Ffmpeg.H264 + "-c:a aac -c:s " + output);

    try (var opened = LocalFile.of(file)) {
      OpenMovie movie = OpenMovie.of(opened);
      for (double from : List.of(3.2, 4.7, 6.2)) {
        for (int track : List.of(2, 3)) {
          assertThat(movie.units(movie.layered(from, 1).subList(0, 1), track))
              .as("track %d at %s s", track, from)
              .flatExtracting(unit -> Cue.of(unit).stream().map(Cue::text).toList())
              .containsOnly("long");
        }
      }
    }
  }

  @Test
  void subRipKeepsArrowsAndWhatFollowsAnEmptyLineAndNamesNegativeTimes() {
    CueList list =
        CueList.parse(
            "1\n-00:00:01,000 --> 00:00:01,000\nearly\n\n2\n00:00:02,000 --> 00:00:03,000\n1 --> 2\n\nmore\n\n3\n00:00:04,000 --> 00:00:05,000\n\n4\n00:00:06,000 --> 00:00:07,000\n\nlast\n");

    assertThat(list.cues()).extracting(Cue::text).containsExactly("1 --> 2\nmore", "last");
    assertThat(list.unread()).containsExactly(2);
  }

  @Test
  void webVttAndSloppyFilesGiveTheirCues() {
    CueList list =
        CueList.parse(
            """
            WEBVTT

            NOTE no cue

            intro
            00:01.000 --> 00:02.5 align:start
            <v Ann>Tom &amp; <00:01.500><c.red>Jerry</c>
            2
            0:00:03,000-->0:00:04,000

            {\\an8}late

            00:00:05,x --> 6
            lost
            """);
    assertThat(list.cues())
        .containsExactly(
            new Cue(1_000_000, 2_500_000, "Tom & Jerry"), new Cue(3_000_000, 4_000_000, "late"));
    assertThat(list.unread()).containsExactly(13);
  }

  /** The copy of a phone's file that was cached before its rotation was read stays in use. */
  @Test
  void rotationIsALabelThatReachesNodesAndMakesNoNewEdition() throws Exception {
    Files.writeString(folder.resolve("a.srt"), SRT);
    try (var file =
        LocalFile.of(
            new Ffmpeg(folder).make("-i " + talk() + " -c copy -metadata:s:v rotate=270 a.mp4"))) {
      Description described = OpenMovie.of(file).sdp().description();
      var bare =
          new Description(
              Description.withoutLabels(described.media()),
              described.duration(),
              described.validity());
      var title = new Title(new TitleName("library", "a.mp4"), new UUID(1, 2), described);

      assertThat(bare).isEqualTo(described).hasSameHashCodeAs(described);
      assertThat(bare.digest()).isEqualTo(described.digest());
      Sdp atChild =
          Sdp.parse(SdpOffer.write(title, "rtsp://node/a", RetransmissionOffer.REPEAT, true));
      assertThat(atChild.description().media()).isEqualTo(described.media());
      assertThat(atChild.tracks().get(0).label().rotation()).isEqualTo(90);
      assertThat(
              Sdp.parse(SdpOffer.write(title, "rtsp://node/a", RetransmissionOffer.REPEAT, false))
                  .tracks())
          .extracting(Track::kind)
          .containsExactly("video", "audio");
    }
  }

  private Path talk() throws IOException {
    return Files.copy(shared.resolve("source.mp4"), folder.resolve("talk.mp4"));
  }

  private static List<Object> edition(Path movie) throws IOException {
    try (var file = LocalFile.of(movie)) {
      return List.of(Containers.version(file), Containers.open(file).sdp().description());
    }
  }

  private static List<Cue> cues(OpenMovie movie, double from, int track) throws IOException {
    return movie.units(movie.layered(from, 1), track).stream()
        .flatMap(unit -> Cue.of(unit).stream())
        .distinct()
        .toList();
  }
}
