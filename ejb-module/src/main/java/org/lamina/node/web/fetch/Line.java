package org.lamina.node.web.fetch;

import java.io.IOException;
import org.lamina.node.web.rules.Fields;

/** The way to one object at its origin. */
public interface Line {
  /** Returns once the response's head has arrived. */
  Download send(String method, Fields fields) throws IOException;
}
