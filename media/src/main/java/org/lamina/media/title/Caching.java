package org.lamina.media.title;

/**
 * What an origin's Cache-Control lets a shared cache do with a title, from the most to the least.
 */
public enum Caching {
  UNRESTRICTED,

  /** Once stale, it is not served unless a check succeeds. */
  MUST_REVALIDATE,

  /** The same, and it is always stale. */
  NO_CACHE,

  /** It is only relayed: {@code no-store} or {@code private}. */
  NO_STORE;

  public Caching stricter(Caching other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
