package org.lamina.media.title;

/**
 * What a viewer asks for.
 *
 * @param origin the name of a registered origin
 * @param path what follows the origin's name and its slash, query included, in its {@linkplain
 *     PathSpelling#canonical canonical spelling}
 */
public record TitleName(String origin, String path) {
  public TitleName {
    path = PathSpelling.canonical(path);
  }

  /** For a page: as people write it. An address takes {@link #path} instead. */
  public String shown() {
    return PathSpelling.readable(toString());
  }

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
