package org.lamina.adapter.source.peer;

import org.lamina.adapter.api.RtspListener;
import org.lamina.adapter.runtime.Workers;
import org.lamina.adapter.store.SegmentFolder;

/**
 * What the connections to and from peers have of their own node.
 *
 * @param node names it until it stops
 */
record LocalNode(
    String node, Workers workers, SegmentFolder folder, RtspListener beans, PeerTls tls) {}
