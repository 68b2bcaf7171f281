/**
 * Says why titles are not stored and which origins are down, and tests an origin's connection. Uses
 * the cache, the viewings, the origins, the group and the web client.
 */
@NullMarked
package org.lamina.node.diagnosis;

import org.jspecify.annotations.NullMarked;
