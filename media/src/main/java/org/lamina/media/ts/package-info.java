/**
 * Reads MPEG transport streams (ISO 13818-1) in packets of 188 or 192 bytes. They have no index,
 * and a clock that wraps and may leap. Uses {@code codec}, {@code file} and {@code movie}.
 */
@NullMarked
package org.lamina.media.ts;

import org.jspecify.annotations.NullMarked;
