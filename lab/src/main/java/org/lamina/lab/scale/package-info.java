/**
 * The benchmark of a large cache. It copies segment files with the adapter's own writer, and
 * otherwise knows a node by its tables and its public interface.
 */
@NullMarked
package org.lamina.lab.scale;

import org.jspecify.annotations.NullMarked;
