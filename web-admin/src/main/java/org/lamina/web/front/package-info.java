/**
 * Serves viewers at /hls and /web, and holds no thread for one who waits or is slow, nor for a
 * request that arrives slowly. Uses the adapter's HLS, the web cache, the access rules, the
 * embedding sites, the proxies and safety headers of {@code security}, the problem format and
 * Payara's HTTP connector.
 */
@NullMarked
package org.lamina.web.front;

import org.jspecify.annotations.NullMarked;
