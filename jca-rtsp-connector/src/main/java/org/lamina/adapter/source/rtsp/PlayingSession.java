package org.lamina.adapter.source.rtsp;

import org.lamina.adapter.source.rtsp.client.MediaSession;
import org.lamina.media.timeline.PlayClaim;

/** A session that has answered PLAY, and what it has sent since. */
record PlayingSession(MediaSession session, PlayClaim claim, EarlyEvents events) {}
