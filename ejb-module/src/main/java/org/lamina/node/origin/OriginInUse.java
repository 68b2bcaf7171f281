package org.lamina.node.origin;

import jakarta.ejb.ApplicationException;

/** Refuses a change to an origin whose link others share. */
@ApplicationException
public final class OriginInUse extends IllegalStateException {
  private static final long serialVersionUID = 1;

  OriginInUse(String message) {
    super(message);
  }
}
