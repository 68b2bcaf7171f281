/**
 * Media files at web servers and in buckets, as a source that fetches single layers by range. Calls
 * here wait for the network, on threads of each origin's own. Uses the transfer in {@code
 * source.file}, the store, and the client in {@code api.http}.
 */
@NullMarked
package org.lamina.adapter.source.http;

import org.jspecify.annotations.NullMarked;
