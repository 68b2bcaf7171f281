/**
 * The beans behind the console's pages. Uses the node's session beans, the logins, the settings'
 * versions and the reports' CSV.
 */
@NullMarked
package org.lamina.web.console;

import org.jspecify.annotations.NullMarked;
