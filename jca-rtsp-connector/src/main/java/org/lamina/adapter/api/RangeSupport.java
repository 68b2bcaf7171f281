package org.lamina.adapter.api;

/**
 * What a web server can do for one of its files.
 *
 * @param rangesPerRequest 0 if it ignores Range
 * @param strongValidator whether a range can be tied to one version of the file
 * @param size of the file; -1 if the server does not state it
 */
public record RangeSupport(int rangesPerRequest, boolean strongValidator, long size) {
  /** If not, the file is downloaded whole before it can be described. */
  public boolean allowsRanges() {
    return rangesPerRequest > 0 && strongValidator;
  }
}
