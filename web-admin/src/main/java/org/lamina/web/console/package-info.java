/** The beans behind the console's pages. Uses the session beans and the login. */
@NullMarked
package org.lamina.web.console;

import org.jspecify.annotations.NullMarked;
