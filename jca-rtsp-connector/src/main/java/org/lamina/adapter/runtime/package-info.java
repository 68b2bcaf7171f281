/**
 * Threads and sockets: event loops and worker pools on threads that the container lends, and the
 * glue between Netty's futures and the JDK's. Uses Netty, and no other package of the adapter.
 */
@NullMarked
package org.lamina.adapter.runtime;

import org.jspecify.annotations.NullMarked;
