package org.lamina.e2e.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a player received after one PLAY.
 *
 * @param start the start of the answer's Range, in seconds
 * @param tracks each track's frames, in the order sent
 * @param bytes of RTP
 */
record Recording(double start, List<List<Recording.Frame>> tracks, long bytes) {

  /**
   * @param time in seconds on the title's timeline, by the answer's Range and RTP-Info
   * @param print of its last packet's payload, which added parameter sets do not reach
   */
  record Frame(double time, long print) {}

  static Recording empty(double start, int tracks) {
    return new Recording(
        start, Stream.<List<Frame>>generate(ArrayList::new).limit(tracks).toList(), 0);
  }

  List<Frame> video() {
    return tracks.get(0);
  }

  /** The same frames in the same order, each within a millisecond of its time. */
  void assertSameAs(Recording original) {
    assertThat(tracks).hasSameSizeAs(original.tracks);
    for (int track = 0; track < tracks.size(); track++) {
      assertSame(tracks.get(track), original.tracks.get(track));
    }
  }

  /**
   * An unbroken run of the original on each track, less the pictures before its first key frame.
   */
  void assertPartOf(Recording original) {
    for (int track = 0; track < tracks.size(); track++) {
      List<Frame> got = tracks.get(track);
      assertThat(got).as("track %d", track).isNotEmpty();
      assertThat(got.get(0).time())
          .as("the first frame of track %d", track)
          .isCloseTo(start, within(0.05));
      assertSame(
          got,
          original.tracks.get(track).stream()
              .dropWhile(frame -> frame.print() != got.get(0).print())
              .filter(frame -> frame.time() > start - 0.001)
              .limit(got.size())
              .toList());
    }
  }

  private static void assertSame(List<Frame> got, List<Frame> expected) {
    for (int i = 0; i < Math.min(got.size(), expected.size()); i++) {
      assertThat(got.get(i).print())
          .as("frame %d is %s, not %s", i, expected.get(i), got.get(i))
          .isEqualTo(expected.get(i).print());
      assertThat(got.get(i).time())
          .as("the time of frame %d", i)
          .isCloseTo(expected.get(i).time(), within(0.001));
    }
    assertThat(got.size()).as("the number of frames").isEqualTo(expected.size());
  }
}
