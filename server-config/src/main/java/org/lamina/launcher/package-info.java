/**
 * The launcher: checks the settings, sets up a node's home, and starts, watches and stops
 * PostgreSQL and Payara as child processes. Uses no other module of Lamina.
 */
@NullMarked
package org.lamina.launcher;

import org.jspecify.annotations.NullMarked;
