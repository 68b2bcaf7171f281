package org.lamina.rtsp.api;

/**
 * What a viewer asks for.
 *
 * @param origin the name of a registered origin
 * @param path what follows the origin's name and its slash, query included, exactly as sent
 */
public record TitleName(String origin, String path) {
  @Override
  public String toString() {
    return origin + "/" + path;
  }
}
