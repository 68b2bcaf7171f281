package org.lamina.media.movie;

import java.util.List;
import org.lamina.media.codec.Cue;
import org.lamina.media.sdp.TrackLabel;

/**
 * Subtitles from a file beside the movie.
 *
 * @param cues by their start, which counts from the start of the movie's edit
 */
public record SubtitleFile(String stamp, TrackLabel label, List<Cue> cues) {
  private static final int CUE_BYTES = 96;

  MovieTrack track() {
    return new MovieTrack(TrackFormat.text((size, range) -> List.of()), label);
  }

  int heapBytes() {
    return cues.stream().mapToInt(cue -> CUE_BYTES + 2 * cue.text().length()).sum();
  }
}
