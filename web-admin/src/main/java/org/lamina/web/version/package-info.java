/** Tells whether a setting is still as a form or a program read it. Uses the session beans. */
@NullMarked
package org.lamina.web.version;

import org.jspecify.annotations.NullMarked;
