package org.lamina.rtsp.peer;

import org.lamina.rtsp.api.RtspListener;
import org.lamina.rtsp.runtime.Workers;
import org.lamina.rtsp.store.SegmentFolder;

/**
 * What the connections to and from peers have of their own node.
 *
 * @param node names it until it stops
 */
record Site(String node, Workers workers, SegmentFolder folder, RtspListener beans, PeerTls tls) {}
