package org.lamina.adapter.source.fill;

import org.lamina.adapter.source.rtsp.Feed;
import org.lamina.media.timeline.PlayClaim;

/** A session that has answered PLAY, and what it has sent since. */
record PlayingSession(Feed session, PlayClaim claim, EarlyEvents events) {}
