package org.lamina.node.preload;

import java.util.UUID;
import org.lamina.media.time.MediaTime;
import org.lamina.media.title.TitleName;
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
    String cause) {}
