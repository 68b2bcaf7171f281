/** Error answers, for programs and for browsers. Uses only Servlet and JSON. */
@NullMarked
package org.lamina.web.problem;

import org.jspecify.annotations.NullMarked;
