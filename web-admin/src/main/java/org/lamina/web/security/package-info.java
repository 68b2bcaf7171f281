/**
 * Who is asking, what they may do, and the headers and cookies that protect them. Uses the problem
 * format, the users, the limiter of wrong passwords and the audit trail.
 */
@NullMarked
package org.lamina.web.security;

import org.jspecify.annotations.NullMarked;
