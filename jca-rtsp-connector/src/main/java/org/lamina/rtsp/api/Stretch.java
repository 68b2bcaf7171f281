package org.lamina.rtsp.api;

/** A part of one block that a viewing was sent, with so many of its lowest layers. */
public record Stretch(MediaTime from, MediaTime to, int layers) {}
