package org.lamina.rtsp.api;

/**
 * What a viewer asks for.
 *
 * @param origin the name of a registered origin
 * @param path what follows the origin's name and its slash, query included, exactly as sent
 */
public record TitleName(String origin, String path) {
  /** The path for a list, a record or a log. */
  public String maskedPath() {
    return QuerySecrets.mask(path);
  }

  /** Without secrets, and so not enough to tell two titles apart. */
  @Override
  public String toString() {
    return origin + "/" + maskedPath();
  }
}
