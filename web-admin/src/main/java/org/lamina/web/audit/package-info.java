/** Tells the audit trail who a request is from. Uses Servlet and the node's audit. */
@NullMarked
package org.lamina.web.audit;

import org.jspecify.annotations.NullMarked;
