/** Who is asking, and the headers and cookie that protect them. Uses the problem format. */
@NullMarked
package org.lamina.web.security;

import org.jspecify.annotations.NullMarked;
