/** {@code lamina bench victim}: JMH on the replacement policies. Uses them and the index. */
@NullMarked
package org.lamina.lab.victim;

import org.jspecify.annotations.NullMarked;
