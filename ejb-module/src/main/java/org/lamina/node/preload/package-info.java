/** Orders to fetch titles ahead of any viewer: their beans and their tables. */
@NullMarked
package org.lamina.node.preload;

import org.jspecify.annotations.NullMarked;
