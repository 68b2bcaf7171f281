/** What names and describes a title. Uses {@code time}. */
@NullMarked
package org.lamina.media.title;

import org.jspecify.annotations.NullMarked;
