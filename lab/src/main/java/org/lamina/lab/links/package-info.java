/**
 * The experiments of {@code lamina bench links}: stock players and a real node on thin and lossy
 * links. Uses the rig, the links, the load generator and tables.
 */
@NullMarked
package org.lamina.lab.links;

import org.jspecify.annotations.NullMarked;
