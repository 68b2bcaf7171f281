package org.lamina.adapter.delivery.rtsp.pacing;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.reader.OpenedBlock;
import org.lamina.media.Refusal;
import org.lamina.media.frame.Frame;

/** How a viewing plays from one seek until the next. Positions are in microseconds. */
sealed interface PlayMode permits NormalPlay, KeyFramePlay {
  /** The media time up to which frames have been sent. Safe on any thread. */
  long position();

  /** The block that it is in. */
  OpenedBlock block();

  /** Where it will go on after a pause, or null if it has to seek there. */
  @Nullable Long resumeAt(PlayOrder order);

  /** The frames that RTP-Info must not be later than. */
  List<Frame> firstFrames();

  /** The clock has been started at its position. */
  void start(long now);

  /** Writes what is due. */
  void send(long now);

  /** Why the viewing cannot go on; null while it can, or a retry may still help. */
  @Nullable Refusal failure(long now);

  /** Whether all that was ordered has been written. */
  boolean isOver();

  void pause(long now);

  void close();
}
