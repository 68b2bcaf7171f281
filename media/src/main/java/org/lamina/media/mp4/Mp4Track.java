package org.lamina.media.mp4;

import java.io.IOException;
import org.lamina.media.movie.TrackFormat;

/** A track that is played from the tables in {@code moov}. */
record Mp4Track(SampleDescriptions descriptions, SampleIndex samples, PlayedSamples played) {
  static Mp4Track of(SampleDescriptions descriptions, TrackBox track, SampleTables tables)
      throws IOException {
    SampleTables stored = tables.with(descriptions.first());
    SampleIndex samples = SampleIndex.of(track, stored);
    SampleTables.Open open = stored.open(track.boxes().file());
    return new Mp4Track(
        descriptions,
        samples,
        PlayedSamples.of(samples, open, track.edit(), descriptions.first().isVideo()));
  }

  TrackFormat format() {
    return descriptions.first();
  }

  /** What puts its first picture at 0, or after the pause with which its edit list begins. */
  long delay() {
    return played.cutsTheStart()
        ? -Math.min(played.skipped(), played.from())
        : Math.max(0, -samples.earliest());
  }
}
