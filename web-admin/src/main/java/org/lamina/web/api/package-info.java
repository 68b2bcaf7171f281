/**
 * The REST API under /api/v1: a resource for each address, and records for its bodies and answers.
 * Uses the session beans, and the packages security, version, problem, report and watch.
 */
@NullMarked
package org.lamina.web.api;

import org.jspecify.annotations.NullMarked;
