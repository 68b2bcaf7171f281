/**
 * Reads files that hold only sound: MP3, Ogg Opus and WAV. Uses {@code codec}, {@code file} and
 * {@code movie}.
 */
@NullMarked
package org.lamina.media.sound;

import org.jspecify.annotations.NullMarked;
