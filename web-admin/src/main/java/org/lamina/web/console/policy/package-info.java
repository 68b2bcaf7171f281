/**
 * The page of the policy: its wording, its form, its history and the what-if. Uses the node's
 * session beans and the console's shared parts.
 */
@NullMarked
package org.lamina.web.console.policy;

import org.jspecify.annotations.NullMarked;
