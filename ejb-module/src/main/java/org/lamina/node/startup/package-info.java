/**
 * The steps of a start that span features: restoring popularity, pins and preloads, and joining the
 * group. It may use any feature, and none uses it.
 */
@NullMarked
package org.lamina.node.startup;

import org.jspecify.annotations.NullMarked;
