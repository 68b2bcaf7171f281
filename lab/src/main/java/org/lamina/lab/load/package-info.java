/**
 * The load generator: many RTSP viewers on one thread, and an account of what they receive. Uses
 * only the JDK, so that it shares no fault with the server that it measures.
 */
@NullMarked
package org.lamina.lab.load;

import org.jspecify.annotations.NullMarked;
