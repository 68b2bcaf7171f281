package org.lamina.node.planner.snapshot;

import java.util.UUID;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.TitleName;

/**
 * An order to fetch a title before anyone asks for it, and how far it has come.
 *
 * @param until how much of its start is wanted; the title's duration for all of it
 * @param progress the share of that which is on disk, from 0 to 1
 * @param cause why it waits, has failed or is incomplete, in words; otherwise empty
 */
public record Preload(
    UUID title,
    TitleName name,
    MediaTime until,
    boolean offPeak,
    State state,
    double progress,
    String cause) {

  /** An order that has ended is in one of the last three, by what is on disk now. */
  public enum State {
    WAITING,
    RUNNING,
    DONE,
    FAILED,
    INCOMPLETE
  }

  /** The progress, but 1 once it is done: a duration is a rounded figure. */
  public double completion() {
    return state == State.DONE ? 1 : progress;
  }
}
