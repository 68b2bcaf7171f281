/** Serves web objects at /web. Uses the web cache, the access rules and the problem format. */
@NullMarked
package org.lamina.web.front;

import org.jspecify.annotations.NullMarked;
