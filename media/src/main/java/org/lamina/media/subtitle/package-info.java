/**
 * Reads subtitles as plain text, from samples and from the files beside a movie. Uses {@code file}
 * and {@code movie}.
 */
@NullMarked
package org.lamina.media.subtitle;

import org.jspecify.annotations.NullMarked;
