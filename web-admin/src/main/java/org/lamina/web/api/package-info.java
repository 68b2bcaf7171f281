/** The REST API under /api/v1. Uses the session beans and the problem format. */
@NullMarked
package org.lamina.web.api;

import org.jspecify.annotations.NullMarked;
