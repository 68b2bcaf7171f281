package org.lamina.lab.load;

import java.net.URI;
import java.time.Duration;

/**
 * What one viewer does.
 *
 * @param arrival how long after the audience's start the viewer connects
 * @param position where in the title it starts to play
 */
public record Visit(URI title, Duration arrival, Duration position) {}
