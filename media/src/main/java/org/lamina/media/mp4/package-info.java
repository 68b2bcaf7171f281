/**
 * Reads MP4 files. {@link Movie} checks the tables, which stay in the file; {@link MovieReader}
 * gives the samples as access units; {@link MovieBlocks} gives chosen layers of the blocks. Calls
 * here wait for the disk. May use every other package of the module, and none of those uses this
 * one.
 */
@NullMarked
package org.lamina.media.mp4;

import org.jspecify.annotations.NullMarked;
