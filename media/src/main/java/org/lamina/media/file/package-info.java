/**
 * Random access to one version of a file, wherever it is kept. Calls here wait. Uses no other
 * package.
 */
@NullMarked
package org.lamina.media.file;

import org.jspecify.annotations.NullMarked;
