package org.lamina.node.webcache.fetch;

import java.io.IOException;
import org.lamina.node.webcache.rules.HeaderFields;

/** The way to one object at its origin. */
public interface ObjectAddress {
  /** Returns once the response's head has arrived. */
  Download send(String method, HeaderFields fields) throws IOException;
}
