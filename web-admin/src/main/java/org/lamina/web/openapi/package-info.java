/** Describes the REST API for {@code /openapi}. Uses the resources and the permissions. */
@NullMarked
package org.lamina.web.openapi;

import org.jspecify.annotations.NullMarked;
