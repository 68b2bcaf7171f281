/**
 * Requests to http(s) origins, within their links' budgets. Uses Apache HttpClient, the node's
 * settings, the rules and the adapter's API.
 */
@NullMarked
package org.lamina.node.webcache.fetch;

import org.jspecify.annotations.NullMarked;
