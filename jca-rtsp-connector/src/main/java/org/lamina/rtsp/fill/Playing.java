package org.lamina.rtsp.fill;

import org.lamina.rtsp.origin.Feed;
import org.lamina.rtsp.timeline.Claim;

/** A session that has answered PLAY, and what it has sent since. */
record Playing(Feed session, Claim claim, EarlyEvents events) {}
