/**
 * Reads Matroska and WebM files (RFC 9559), also those that their writer never finished. Uses
 * {@code file}, {@code movie} and {@code subtitle}.
 */
@NullMarked
package org.lamina.media.matroska;

import org.jspecify.annotations.NullMarked;
