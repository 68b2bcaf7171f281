package org.lamina.media.hls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lamina.media.Refusal;
import org.lamina.media.file.LocalFile;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.outline.MovieOutline;

/** Segments of real video, with ffmpeg as the judge. */
class SegmentCutterTest {
  private static final Rendition WHOLE = new Rendition(Rendition.Kind.MP4, 4, 1, false);

  @TempDir static Path folder;
  private static Clip irregular;

  @BeforeAll
  static void makeGopsOfOneToFourteenSeconds() throws Exception {
    irregular =
        Clip.of(
            folder.resolve("irregular.mp4"),
            26,
            "-c:v libx264 -bf 3 -g 2000 -force_key_frames 0,1,2.2,3,17.3,18,19 -c:a aac");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-c:v libx264 -bf 2 -x264-params keyint=47:open-gop=1:aud=1:slices=3 -c:a aac",
        "-c:v libx265 -x265-params keyint=30:log-level=none -c:a aac",
        "-c:v libx264 -g 1 -c:a aac -ar 8000"
      })
  void theSegmentsOfAColdTitleJoinToItsPicturesAndSound(String options) throws Exception {
    joinsExactly(Clip.of(folder.resolve(options.hashCode() + ".mp4"), 7, options));
  }

  @Test
  void soDoThoseThatCutThroughGops() throws Exception {
    joinsExactly(irregular);
  }

  @Test
  void aSegmentHasTheSameBytesWhileItsBlocksArriveAndWithAnyLayersHeld() throws Exception {
    for (int layers = 1; layers <= 4; layers++) {
      for (SegmentName name : names(irregular, WHOLE.withLayers(layers))) {
        byte[] stored = irregular.segment(name, 4);
        assertThat(irregular.segment(name, layers))
            .as("%s from its own layers", name)
            .isEqualTo(stored);
        assertThat(irregular.arriving(name, layers % 2 * 40))
            .as("%s as it arrives", name)
            .isEqualTo(stored);
      }
    }
  }

  @Test
  void twoLayersOfAnOpenGopAreNotGuessedFromAFillOfThree() throws Exception {
    Clip clip =
        Clip.of(
            folder.resolve("open.mp4"),
            5,
            "-c:v libx264 -bf 3 -x264-params keyint=50:b-adapt=0:open-gop=1 -c:a aac");
    SegmentName name = names(clip, WHOLE.withLayers(2)).get(0);
    for (int layers = 2; layers <= 4; layers++) {
      var filled = new BlockFrames(clip.frames(0, layers).start(), layers);
      clip.frames(0, layers).frames().forEach(filled::add);
      filled.endOpen();
      filled.endAt(clip.stored().get(0).block().end());
      filled.close(BlockFrames.State.COMPLETE);
      assertThat(SegmentCutter.cut(clip.tracks(), name, List.of(filled), List.of(layers)).need())
          .isEqualTo(layers == 3 ? SegmentCutter.Need.WHOLE_BLOCKS : SegmentCutter.Need.NOTHING);
    }
  }

  @Test
  void fewerLayersDecodeToFewerOfTheSamePicturesWithAllTheSound() throws Exception {
    List<String> above = Clip.hashes(irregular.file(), "v");
    List<String> sound = Clip.hashes(irregular.joined(names(irregular, WHOLE)), "a");
    for (int layers = 3; layers >= 1; layers--) {
      Path thinned = irregular.joined(names(irregular, WHOLE.withLayers(layers)));
      List<String> pictures = Clip.hashes(thinned, "v");
      assertThat(above).containsSubsequence(pictures).hasSizeGreaterThan(pictures.size());
      assertThat(Clip.hashes(thinned, "a")).isEqualTo(sound);
      above = pictures;
    }
  }

  /** A browser takes a step in the decode times for a seek. */
  @Test
  void eachPictureLastsUntilTheNextIsDecoded() throws Exception {
    List<BlockFrames> blocks =
        IntStream.range(0, irregular.stored().size())
            .mapToObj(block -> irregular.frames(block, 4))
            .toList();
    for (int layers = 3; layers <= 4; layers++) {
      long next = 0;
      for (SegmentName name : names(irregular, WHOLE.withLayers(layers))) {
        List<Fragment.Picture> pictures =
            SegmentCutter.cut(
                    irregular.tracks(), name, blocks, Collections.nCopies(blocks.size(), 4))
                .fragments()
                .stream()
                .flatMap(fragment -> fragment.pictures().stream())
                .toList();
        assertThat(pictures).as("%s", name).isNotEmpty();
        for (Fragment.Picture picture : pictures) {
          assertThat(picture.decodeTicks()).isEqualTo(next);
          next += picture.duration();
        }
      }
      assertThat(next).isEqualTo(26 * 90_000);
    }
  }

  @Test
  void aFreshSegmentInsideAGopDecodesByItself() throws Exception {
    SegmentName inside = names(irregular, WHOLE).get(5);
    List<String> all = Clip.hashes(irregular.file(), "v");
    List<String> pictures =
        Clip.hashes(irregular.joined(List.of(inside.instead(4, SegmentName.Entry.FRESH))), "v");
    assertThat(all).containsSequence(pictures);
    assertThat(all.indexOf(pictures.get(0))).isEqualTo(3 * 25);
    assertThat(3 + pictures.size() / 25.0)
        .isBetween(inside.to().time().seconds() - 0.3, inside.to().time().seconds());
  }

  /** Chromium decodes as ffmpeg does when it is told to stop at any error. */
  @ParameterizedTest
  @ValueSource(strings = {"bframes=2", "bframes=3:ref=4:weightp=2:slices=2", "bframes=3:cabac=0"})
  void aStrictDecoderCanStartInAnyOpenGopOfABrowsersSegments(String options) throws Exception {
    Clip clip =
        Clip.of(
            folder.resolve(options.hashCode() + ".mp4"),
            7,
            "-c:v libx264 -preset veryfast -an -x264-params keyint=50:scenecut=0:b-adapt=0:open-gop=1:"
                + options);
    List<SegmentName> names =
        names(clip, new Rendition(Rendition.Kind.MP4, 4, Rendition.NONE, true));
    List<String> all = Clip.hashes(clip.file(), "v");
    assertThat(Clip.hashes(clip.joined(names), "v")).isEqualTo(all);
    Path later =
        clip.joined(List.of(names.get(1).instead(4, SegmentName.Entry.FRESH), names.get(2)));
    assertThat(Clip.ffmpeg("-err_detect explode -xerror -i " + later + " -f null -")).isEmpty();
    assertThat(Clip.hashes(later, "v")).startsWith(all.subList(50, 140).toArray(String[]::new));
  }

  @Test
  void anIFramePlaylistHasOneKeyFrameInEachSegment() throws Exception {
    List<String> all = Clip.hashes(irregular.file(), "v");
    List<SegmentName> names = names(irregular, Rendition.KEY_FRAMES);
    assertThat(Clip.hashes(irregular.joined(names), "v"))
        .hasSameSizeAs(names)
        .isSubsetOf(Stream.of(0, 25, 55, 75, 433, 450, 475).map(all::get).toList());
  }

  @Test
  void aBrowserGetsSilenceAndAStillPictureWhereATrackHasEnded() throws Exception {
    var forBrowser = new Rendition(Rendition.Kind.MP4, 4, 1, true);
    Clip quiet =
        Clip.of(folder.resolve("quiet.mp4"), 7, "-c:v libx264 -g 25 -af atrim=0:2.5 -c:a aac");
    Path padded = quiet.joined(names(quiet, forBrowser));
    assertThat(Clip.hashes(padded, "a").size()).isCloseTo(7 * 48_000 / 1024, withinPercentage(2));
    assertThat(Clip.ffmpeg("-i " + padded + " -f null -")).isEmpty();
    Clip still =
        Clip.of(folder.resolve("still.mp4"), 9, "-c:v libx264 -g 25 -vf trim=0:2.5 -c:a aac");
    SegmentPlan plan = SegmentPlan.of(still.movie().sdp().duration(), null, List.of(), 2_000_000);
    List<String> pictures =
        Clip.hashes(
            still.joined(
                List.of(new SegmentName(forBrowser, plan.get(3).from(), plan.get(3).to()))),
            "v");
    assertThat(Clip.hashes(still.file(), "v"))
        .endsWith(pictures.toArray(String[]::new))
        .isNotEqualTo(pictures);
    assertThat(pictures).isNotEmpty();
  }

  @Test
  void aFilesTablesGiveExactCutsAndItsTrueRate() throws Exception {
    KnownBlocks known;
    try (var file = LocalFile.of(irregular.file())) {
      known = new KnownBlocks(List.of(), MovieOutline.of(irregular.movie(), file));
    }
    Survey survey = irregular.survey(known);
    SegmentPlan plan = survey.plan(irregular.movie().sdp().duration(), known, null);
    assertThat(plan).map(segment -> segment.from().line()).containsExactly(0L, 2200L, 17_320L);
    long bytes =
        plan.stream()
            .mapToLong(
                segment ->
                    irregular.segment(new SegmentName(WHOLE, segment.from(), segment.to()), 4)
                        .length)
            .sum();
    assertThat(survey.ladder().top().average()).isCloseTo(8 * bytes / 26, withinPercentage(3));
  }

  private static void joinsExactly(Clip clip) throws Exception {
    Path joined = clip.joined(names(clip, WHOLE));
    assertThat(Clip.hashes(joined, "v")).isEqualTo(Clip.hashes(clip.file(), "v"));
    List<String> sound = Clip.hashes(clip.file(), "a");
    // The file's edit list leaves out the encoder's first packet.
    assertThat(Clip.hashes(joined, "a")).isEqualTo(sound.subList(1, sound.size()));
  }

  private static List<SegmentName> names(Clip clip, Rendition rendition) throws Refusal {
    return clip.coldPlan().stream()
        .map(segment -> new SegmentName(rendition, segment.from(), segment.to()))
        .toList();
  }
}
