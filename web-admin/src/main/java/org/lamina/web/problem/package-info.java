/**
 * Error answers, for programs and for browsers, and the limit on waiting requests. Uses only the
 * database's state.
 */
@NullMarked
package org.lamina.web.problem;

import org.jspecify.annotations.NullMarked;
