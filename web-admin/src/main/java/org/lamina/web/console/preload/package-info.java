/** The page of the preloads, and of the lists that order many at once. */
@NullMarked
package org.lamina.web.console.preload;

import org.jspecify.annotations.NullMarked;
