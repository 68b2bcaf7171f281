package org.lamina.rtsp.api;

import org.jspecify.annotations.Nullable;

/**
 * What an origin says a title is. Two are equal when the media they describe is interchangeable.
 *
 * @param media the SDP's media sections, without addresses or anything that differs by session
 * @param duration null for a source with no end, which is relayed and never stored
 */
public record Description(String media, @Nullable MediaTime duration) {}
