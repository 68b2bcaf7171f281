package org.lamina.adapter.api;

import org.lamina.media.time.MediaTime;

/** A part of one block that a viewing was sent, with so many of its lowest layers. */
public record PlayedPart(MediaTime from, MediaTime to, int layers) {}
