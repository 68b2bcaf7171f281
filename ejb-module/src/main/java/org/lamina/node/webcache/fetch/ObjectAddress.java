package org.lamina.node.webcache.fetch;

import java.io.IOException;
import org.lamina.node.webcache.rules.HeaderFields;

/** Sends requests for one object to its origin. */
public interface ObjectAddress {
  /** Returns once the response's head has arrived. */
  Download send(String method, HeaderFields fields) throws IOException;
}
