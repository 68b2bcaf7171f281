/**
 * The benchmark: starts servers, loads them and reads their CPU time. Uses the load generator, and
 * knows a node only by its public interface and its pid files.
 */
@NullMarked
package org.lamina.lab.bench;

import org.jspecify.annotations.NullMarked;
