/**
 * Completes the document at /openapi. Uses the API's routes and records, and the list of reports.
 */
@NullMarked
package org.lamina.web.openapi;

import org.jspecify.annotations.NullMarked;
