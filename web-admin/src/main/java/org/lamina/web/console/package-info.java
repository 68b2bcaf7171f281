/**
 * The beans behind the console's pages. Uses the node's session beans, the logins, the settings'
 * versions, the reports' CSV, the player's addresses, and the API's records and parsers.
 */
@NullMarked
package org.lamina.web.console;

import org.jspecify.annotations.NullMarked;
