package org.lamina.media.movie;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Goes through a container's samples with its tracks merged by decode time. Times are microseconds
 * on the title's timeline.
 */
public interface SampleWalk {
  /** After a seek, the sound starts so much early, to cover a block's first frames. */
  long SOUND_BEFORE = 50_000;

  /** The time of the first track's last sync sample at or before a position; 0 for its first. */
  long syncSampleAt(long position) throws IOException;

  /**
   * Goes to each track's first sample, in the order of decoding, that is not shown before a time.
   */
  void seek(long time) throws IOException;

  /** Whether a seek to a time would find a subtitle of this walk that began before it. */
  default boolean findsAt(StoredSample cue, long time) {
    return true;
  }

  /** Null at the file's end. */
  @Nullable StoredSample next() throws IOException;
}
