/** The HTTP front for web objects, at /web. Uses their session bean and the problem format. */
@NullMarked
package org.lamina.web.front;

import org.jspecify.annotations.NullMarked;
