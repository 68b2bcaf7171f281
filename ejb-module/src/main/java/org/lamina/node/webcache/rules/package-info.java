/**
 * What HTTP allows a shared cache (RFC 9110, 9111), and what may cross between viewers and origins.
 * Plain values and functions: no clock, file, socket or container.
 */
@NullMarked
package org.lamina.node.webcache.rules;

import org.jspecify.annotations.NullMarked;
