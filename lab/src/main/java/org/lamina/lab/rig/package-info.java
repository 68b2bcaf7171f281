/**
 * What the benchmarks run on: a folder, processes, a stock origin and a node. Knows a node only by
 * its public interface, and uses nothing else of the lab.
 */
@NullMarked
package org.lamina.lab.rig;

import org.jspecify.annotations.NullMarked;
