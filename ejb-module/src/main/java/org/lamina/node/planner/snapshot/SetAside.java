package org.lamina.node.planner.snapshot;

import java.time.Instant;
import java.util.UUID;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.TitleName;

/**
 * An edition of a pinned title that is no longer its origin's. It is not served, and its files stay
 * on disk until a person deletes it.
 *
 * @param member of a group, on whose disk it is; empty on a single node
 * @param cause what happened to the title, in words
 * @param replaced whether the title's new version has been ordered
 */
public record SetAside(
    UUID edition,
    UUID title,
    TitleName name,
    String member,
    MediaTime duration,
    long bytes,
    Instant since,
    String cause,
    boolean replaced) {
  public static final String MOVED = "its origin has been given another URL";
  public static final String CHANGED = "the title has changed at its origin";

  /** As a member has found it on its disk. */
  public SetAside foundAt(String holder, long size) {
    return new SetAside(edition, title, name, holder, duration, size, since, cause, replaced);
  }

  public SetAside asReplaced() {
    return new SetAside(edition, title, name, member, duration, bytes, since, cause, true);
  }
}
