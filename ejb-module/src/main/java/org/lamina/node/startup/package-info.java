/**
 * The steps of a start and a stop that span features: restoring popularity, pins and preloads,
 * running the journals, and joining the group. It may use any feature, and none uses it.
 */
@NullMarked
package org.lamina.node.startup;

import org.jspecify.annotations.NullMarked;
