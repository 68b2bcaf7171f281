package org.lamina.node.plan;

import org.lamina.rtsp.api.Upstream;

/**
 * A registered origin, as the planner needs it.
 *
 * @param maxSessions how many fills may run there at once
 * @param layered whether it can send single layers. A stock origin cannot
 */
public record Source(Upstream upstream, int maxSessions, boolean layered) {}
