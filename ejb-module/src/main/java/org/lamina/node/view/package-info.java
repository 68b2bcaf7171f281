/**
 * Values that the cache hands to the console, the API and the tables. Uses only the adapter's API.
 */
@NullMarked
package org.lamina.node.view;

import org.jspecify.annotations.NullMarked;
