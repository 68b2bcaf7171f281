/**
 * The adapter's edge: what session beans see of it. {@link RtspListener} is the way in and {@link
 * RtspConnection} the way out. No packet crosses it. Uses the media module's values and Jakarta
 * Connectors.
 */
@NullMarked
package org.lamina.adapter.api;

import org.jspecify.annotations.NullMarked;
