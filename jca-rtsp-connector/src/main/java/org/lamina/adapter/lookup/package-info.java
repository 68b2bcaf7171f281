/**
 * Finds the title that a viewer names, whatever its protocol: admits the viewer, has the origin
 * judge its token, and describes or revalidates the title. Uses the sources, and no delivery.
 */
@NullMarked
package org.lamina.adapter.lookup;

import org.jspecify.annotations.NullMarked;
