package org.lamina.node.webcache.rules;

/** A request that the node itself answers with an error. The message is for the viewer. */
public final class WebRefusal extends Exception {
  private static final long serialVersionUID = 1;

  private final int status;

  public WebRefusal(int status, String message) {
    super(message);
    this.status = status;
  }

  /** The cause is for the log. */
  public WebRefusal(int status, String message, Throwable cause) {
    super(message, cause);
    this.status = status;
  }

  public int status() {
    return status;
  }
}
