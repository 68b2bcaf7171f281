/** JMH benchmarks of the adapter's inner loops. */
@NullMarked
package org.lamina.lab.loops;

import org.jspecify.annotations.NullMarked;
