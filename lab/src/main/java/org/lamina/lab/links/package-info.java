/**
 * The experiments of {@code lamina bench links} and {@code peers}: stock players and real nodes on
 * thin and lossy links. Uses the rig, the links, the load generator and tables.
 */
@NullMarked
package org.lamina.lab.links;

import org.jspecify.annotations.NullMarked;
