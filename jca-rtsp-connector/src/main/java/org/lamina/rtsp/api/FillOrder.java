package org.lamina.rtsp.api;

/**
 * An order to fetch a title from a position on, until the fill is stopped or the title ends.
 *
 * @param id chosen by the caller, unique while the node runs
 * @param seek whether {@code from} is a viewer's position, whose block is passed on but not stored;
 *     otherwise it is a block's start, and the fill begins early enough to store that block whole
 * @param layers how many of the lowest layers are needed; a stock origin sends all regardless
 */
public record FillOrder(
    long id, Title title, Upstream upstream, Landmark from, boolean seek, int layers) {}
