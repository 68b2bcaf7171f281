package org.lamina.rtsp.playout;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.media.Frame;

/** A viewing's way from one seek until the next. Positions are in microseconds. */
sealed interface Run permits Screening, Review {
  /** How far it has come. Safe on any thread. */
  long position();

  /** The block that it is in. */
  Cue cue();

  /** Where it will go on after a pause, or null if it has to seek there. */
  @Nullable Long resumeAt(Order order);

  /** The frames that RTP-Info must not be later than. */
  List<Frame> firstFrames();

  /** The clock has been started at its position. */
  void start(long now);

  /** Writes what is due. */
  void send(long now);

  /** Why it cannot go on, once there is no hope that it can. */
  @Nullable Refusal failure(long now);

  /** Whether all that was ordered has been written. */
  boolean isOver();

  void pause(long now);

  void close();
}
