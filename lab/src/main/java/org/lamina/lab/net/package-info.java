/**
 * Links between network namespaces, and what crosses them. Uses the rig, and nothing of the node,
 * so that it shares no fault with what it measures.
 */
@NullMarked
package org.lamina.lab.net;

import org.jspecify.annotations.NullMarked;
