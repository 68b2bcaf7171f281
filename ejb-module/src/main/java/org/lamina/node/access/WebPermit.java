package org.lamina.node.access;

import java.util.Optional;

/** A request for a web object that has been let in. Asking costs no call through the container. */
public interface WebPermit {
  /** Why the request would no longer be let in; empty if it would. */
  Optional<String> withdrawal();
}
