/**
 * The player page at /watch, and what other sites may do with it and with /hls. Uses the policy.
 */
@NullMarked
package org.lamina.web.watch;

import org.jspecify.annotations.NullMarked;
