/** Times the console and the reports of a node with a large database. Uses the rig and JDBC. */
@NullMarked
package org.lamina.lab.console;

import org.jspecify.annotations.NullMarked;
