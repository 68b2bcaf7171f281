/**
 * Error answers, for programs and for browsers, and the limit on waiting requests. Uses only the
 * database's state and the media module's refusals.
 */
@NullMarked
package org.lamina.web.problem;

import org.jspecify.annotations.NullMarked;
