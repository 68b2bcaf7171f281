/** The page of the policy: its wording, its form, its history and the what-if. */
@NullMarked
package org.lamina.web.console.policy;

import org.jspecify.annotations.NullMarked;
