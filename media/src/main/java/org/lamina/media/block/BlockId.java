package org.lamina.media.block;

import java.util.UUID;

/**
 * Names a block.
 *
 * @param number the {@code SlotGrid} slot in which the block starts; a long GOP skips numbers
 */
public record BlockId(UUID edition, int number) {}
