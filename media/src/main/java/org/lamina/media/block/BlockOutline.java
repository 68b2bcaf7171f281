package org.lamina.media.block;

import org.lamina.media.time.MediaTime;

/**
 * A block as a file's tables tell it, which do not tell the layers above the first apart.
 *
 * @param baseBytes of its key frames and its sound
 * @param otherBytes of its other pictures
 */
public record BlockOutline(MediaTime start, MediaTime end, long baseBytes, long otherBytes) {}
