/**
 * What Lamina knows of each codec: access units and their RTP payloads, a frame's role and
 * fingerprint, and parameter sets. Nothing is decoded. Uses {@code rtp}, {@code sdp} and {@code
 * time}.
 */
@NullMarked
package org.lamina.media.codec;

import org.jspecify.annotations.NullMarked;
