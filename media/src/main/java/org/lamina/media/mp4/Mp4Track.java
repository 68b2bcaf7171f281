package org.lamina.media.mp4;

import java.io.IOException;
import org.lamina.media.movie.TrackFormat;

/** A track that is played. */
record Mp4Track(TrackFormat format, SampleIndex samples, PlayedSamples played) {
  static Mp4Track of(TrackFormat format, TrackBox track, SampleTables tables) throws IOException {
    SampleIndex samples = SampleIndex.of(track, tables);
    SampleTables.Open open = tables.open(track.boxes().file());
    return new Mp4Track(
        format, samples, PlayedSamples.of(samples, open, track.edit(), format.layout().video()));
  }

  /** What puts its first picture at 0, or after the pause with which its edit list begins. */
  long delay() {
    return played.cutsTheStart()
        ? -Math.min(played.skipped(), played.from())
        : Math.max(0, -samples.earliest());
  }
}
