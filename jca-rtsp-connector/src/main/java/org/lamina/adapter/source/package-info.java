/**
 * The seam between the cache and where titles come from. A kind of source is a package below this
 * one with a {@link SourceProvider}, a {@link Source} and a {@link Transfer}, and one line in
 * {@code META-INF/services/org.lamina.adapter.api.SourceKind}. Uses {@code source.origin}, the
 * store and the media module, and no kind of source.
 */
@NullMarked
package org.lamina.adapter.source;

import org.jspecify.annotations.NullMarked;
