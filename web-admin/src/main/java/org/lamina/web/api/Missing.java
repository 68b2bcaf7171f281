package org.lamina.web.api;

/** The route exists, and the thing that it names does not. */
final class Missing extends RuntimeException {
  private static final long serialVersionUID = 1;

  Missing(String message) {
    super(message);
  }
}
