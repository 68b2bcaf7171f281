package org.lamina.node.plan;

import org.lamina.rtsp.api.Upstream;

/**
 * A registered origin, as the planner needs it.
 *
 * @param maxSessions how many fills may run there at once
 */
public record Source(Upstream upstream, int maxSessions) {}
