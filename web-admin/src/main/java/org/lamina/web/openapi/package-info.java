/** Completes the document at {@code /openapi}. Uses the resources and their routes. */
@NullMarked
package org.lamina.web.openapi;

import org.jspecify.annotations.NullMarked;
