package org.lamina.rtsp.api;

import java.util.UUID;

/**
 * Names a block.
 *
 * @param number the {@link Grid} slot in which the block starts; a long GOP skips numbers
 */
public record BlockId(UUID edition, int number) {}
