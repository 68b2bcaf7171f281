/**
 * The ways to origins and peers: where a title's fills go, what each link allows, and what has been
 * measured of it. Uses the catalog.
 */
@NullMarked
package org.lamina.node.planner.link;

import org.jspecify.annotations.NullMarked;
