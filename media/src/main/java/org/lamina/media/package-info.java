/** What all of the media module shares: the refusal of a request. Uses nothing. */
@NullMarked
package org.lamina.media;

import org.jspecify.annotations.NullMarked;
