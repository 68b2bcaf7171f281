/** Where the adapter's calls enter the beans. Decides nothing; uses the cache bean and the API. */
@NullMarked
package org.lamina.node.inflow;

import org.jspecify.annotations.NullMarked;
