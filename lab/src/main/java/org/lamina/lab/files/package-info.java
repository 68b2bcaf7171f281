/**
 * Benchmarks of a node whose titles are files at nginx: Mocha's experiment, and the start of a long
 * file. Uses the rig, the load's viewers and the simulator.
 */
@NullMarked
package org.lamina.lab.files;

import org.jspecify.annotations.NullMarked;
