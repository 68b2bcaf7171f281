/** The player page at /watch, and which other sites may embed it. Uses the policy. */
@NullMarked
package org.lamina.web.watch;

import org.jspecify.annotations.NullMarked;
