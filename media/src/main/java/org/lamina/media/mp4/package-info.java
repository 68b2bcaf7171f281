/**
 * Reads MP4 and QuickTime files, plain or fragmented (ISO 14496-12). Their tables stay in the file.
 * Uses {@code file}, {@code movie} and {@code subtitle}.
 */
@NullMarked
package org.lamina.media.mp4;

import org.jspecify.annotations.NullMarked;
