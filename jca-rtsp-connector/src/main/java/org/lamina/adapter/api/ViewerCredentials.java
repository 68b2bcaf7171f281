package org.lamina.adapter.api;

import org.jspecify.annotations.Nullable;

/**
 * The parts of a request by which its viewer is authenticated.
 *
 * @param url as the viewer sent it
 * @param signature the first segment of a signed address's path, or null
 * @param authorization the header of that name, or null
 */
public record ViewerCredentials(
    String method, String url, @Nullable String signature, @Nullable String authorization) {
  /** How a signature's segment starts. No origin's name can. */
  public static final String SIGNED = "_signed.";

  /** The text, with whatever signature it holds left out. */
  public static String hidden(String text) {
    return text.replaceAll("_signed\\.[\\w.]*", "_signed");
  }

  @Override
  public String toString() {
    return "the credentials of a " + method;
  }
}
