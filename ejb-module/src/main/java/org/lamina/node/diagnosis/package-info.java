/**
 * Tests an origin's connection, and explains a failure. Uses the adapter's API and the web client.
 */
@NullMarked
package org.lamina.node.diagnosis;

import org.jspecify.annotations.NullMarked;
