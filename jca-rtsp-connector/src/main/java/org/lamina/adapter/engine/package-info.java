/**
 * Puts the adapter's parts together, starts them and stops them. Knows nothing of the container.
 */
@NullMarked
package org.lamina.adapter.engine;

import org.jspecify.annotations.NullMarked;
