package org.lamina.node.settings;

import jakarta.ejb.ApplicationException;

/** Refuses an administrator's change that is well formed, and that the cache's state rules out. */
@ApplicationException
public final class Conflict extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Conflict(String message) {
    super(message);
  }
}
