package org.lamina.adapter.api;

import java.util.List;
import org.lamina.media.title.TitleName;

/**
 * Asks a peer which blocks of a title it has.
 *
 * @param title as that peer names it
 * @param version the {@link Description#digest} that the peer's title must have
 * @param window the slots whose blocks are to be promised, in place of any earlier window
 * @param witnesses slots that the asker holds, by which it tells whether both have the same footage
 * @param promiseSeconds how long the promise should last
 * @param ofParent whether the peer is the asker's origin for the title
 */
public record PeerQuery(
    TitleName title,
    String version,
    List<Integer> window,
    List<Integer> witnesses,
    int promiseSeconds,
    boolean ofParent) {
  /** The most slots in one query, which keeps its reply within an RTSP body. */
  public static final int MAX_SLOTS = 1000;
}
