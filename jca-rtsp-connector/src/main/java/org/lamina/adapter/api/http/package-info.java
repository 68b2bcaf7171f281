/**
 * Requests to http(s) origins with the node's trust and the origin's login, for titles and web
 * objects alike. Uses Apache HttpClient, the AWS SDK's signer and the adapter's API.
 */
@NullMarked
package org.lamina.adapter.api.http;

import org.jspecify.annotations.NullMarked;
