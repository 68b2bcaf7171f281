package org.lamina.node.web.serve;

import org.lamina.node.web.rules.Fields;

/** A response for a viewer. Its fields have a Content-Length if the length is known. */
public record Answer(int status, Fields fields, Body body) {}
