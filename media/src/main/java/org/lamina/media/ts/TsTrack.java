package org.lamina.media.ts;

import org.lamina.media.movie.TrackFormat;

/**
 * A stream that is played.
 *
 * @param configuration that of its first frame of sound, which the description states
 */
record TsTrack(Program.Stream stream, StreamCodec codec, TrackFormat format, int configuration) {
  int pid() {
    return stream.pid();
  }
}
