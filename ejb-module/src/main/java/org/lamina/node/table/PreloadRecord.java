package org.lamina.node.table;

import java.util.UUID;
import org.lamina.node.view.Preload;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.TitleName;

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
