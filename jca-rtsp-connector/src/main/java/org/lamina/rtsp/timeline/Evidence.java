package org.lamina.rtsp.timeline;

import java.util.List;
import org.lamina.rtsp.sdp.Spans;

/** What is known of a title beyond the packets of one session. */
public interface Evidence {
  /** For a session that stores nothing, or whose source is live: its timestamps are believed. */
  Evidence NONE =
      new Evidence() {
        @Override
        public long nanos() {
          return System.nanoTime();
        }

        @Override
        public boolean isExact() {
          return false;
        }

        @Override
        public boolean isStartProved() {
          return true;
        }

        @Override
        public List<Spans.Span> holes() {
          return List.of();
        }

        @Override
        public boolean believes(Leap leap) {
          return true;
        }
      };

  /** When the present packet came, as a {@link System#nanoTime}. */
  long nanos();

  /** Whether the source's timestamps need no check, as a file's do not. */
  boolean isExact();

  /**
   * Whether the frame to continue from is known to stand at its time, and not just placed there by
   * a fill that was in doubt.
   */
  boolean isStartProved();

  /** A recording's holes through which its timestamps are known to run on, in order. */
  List<Spans.Span> holes();

  /** Whether the leap is the title's own. If not, the intake takes nothing more. */
  boolean believes(Leap leap);
}
