package org.lamina.node.webcache.serve;

import org.lamina.node.webcache.rules.HeaderFields;

/** A response for a viewer. Its fields have a Content-Length if the length is known. */
public record WebResponse(int status, HeaderFields fields, ResponseBody body) {}
