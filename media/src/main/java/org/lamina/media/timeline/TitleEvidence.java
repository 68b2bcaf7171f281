package org.lamina.media.timeline;

import java.util.List;
import org.lamina.media.sdp.RecordedSpans;

/** What is known of a title beyond the packets of one session. */
public interface TitleEvidence {
  /** For a session that stores nothing, or whose source is live: its timestamps are believed. */
  TitleEvidence NONE =
      new TitleEvidence() {
        @Override
        public long nanos() {
          return System.nanoTime();
        }

        @Override
        public boolean isStartProved() {
          return true;
        }

        @Override
        public List<RecordedSpans.Span> holes() {
          return List.of();
        }

        @Override
        public boolean believes(TimestampLeap leap) {
          return true;
        }
      };

  /** When the present packet came, as a {@link System#nanoTime}. */
  long nanos();

  /**
   * Whether the frame to continue from is known to stand at its time, and not just placed there by
   * a fill that was in doubt.
   */
  boolean isStartProved();

  /** A recording's holes through which its timestamps are known to run on, in order. */
  List<RecordedSpans.Span> holes();

  /** Whether the leap is the title's own. If not, the {@link BlockBuilder} takes nothing more. */
  boolean believes(TimestampLeap leap);
}
