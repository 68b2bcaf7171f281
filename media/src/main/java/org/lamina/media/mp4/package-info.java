/**
 * Reads MP4 and QuickTime files (ISO 14496-12). Their tables stay in the file. Uses {@code file}
 * and {@code movie}.
 */
@NullMarked
package org.lamina.media.mp4;

import org.jspecify.annotations.NullMarked;
