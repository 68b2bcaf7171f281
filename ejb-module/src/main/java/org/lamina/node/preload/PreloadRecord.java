package org.lamina.node.preload;

import java.util.UUID;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.Description;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;
import org.lamina.media.title.Validity;
import org.lamina.node.planner.Titles;
import org.lamina.node.planner.catalog.CachedTitle;
import org.lamina.node.planner.snapshot.Preload;

/**
 * A preload as its table keeps it.
 *
 * @param edition the one that was ordered, which had this {@code duration}
 * @param state waiting until it has ended
 */
public record PreloadRecord(
    UUID title,
    TitleName name,
    UUID edition,
    MediaTime duration,
    MediaTime until,
    boolean offPeak,
    Preload.State state,
    String cause) {
  /** Keeps an order listed whose edition has left the index. If it was open, it has failed. */
  public void restoreWithoutTitle(Titles titles) {
    boolean open = state == Preload.State.WAITING;
    var gone = new Title(name, edition, new Description("", duration, Validity.NONE));
    titles
        .preloads()
        .restore(
            new CachedTitle(gone),
            until,
            offPeak,
            open ? Preload.State.FAILED : state,
            open ? "the title or its origin has changed" : cause);
  }
}
