/**
 * A file as a title, whatever its container: its description, and its samples as access units. Each
 * container implements {@link Container}. Calls here wait for the file. Uses {@code file}, {@code
 * codec}, {@code sdp}, {@code time} and {@code title}.
 */
@NullMarked
package org.lamina.media.movie;

import org.jspecify.annotations.NullMarked;
