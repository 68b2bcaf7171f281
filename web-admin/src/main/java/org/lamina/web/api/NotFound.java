package org.lamina.web.api;

/** The route exists, and the thing that it names does not. */
final class NotFound extends RuntimeException {
  private static final long serialVersionUID = 1;

  NotFound(String message) {
    super(message);
  }

  static void unless(boolean found, String message) {
    if (!found) {
      throw new NotFound(message);
    }
  }
}
