/**
 * The player page in Chromium: how soon it starts, and how it follows a link. Uses the rig, a relay
 * and the figures.
 */
@NullMarked
package org.lamina.lab.browser;

import org.jspecify.annotations.NullMarked;
