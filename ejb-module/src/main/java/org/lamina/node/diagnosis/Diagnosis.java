package org.lamina.node.diagnosis;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a test of an origin, in words.
 *
 * @param ok whether the origin answered as it should
 * @param advice what to try; empty if there is nothing to do
 * @param cacheable whether nothing is known to keep the title out of the cache; null unless the
 *     origin has described one
 * @param reasons those that the node has kept for the path
 */
public record Diagnosis(
    boolean ok, String finding, String advice, @Nullable Boolean cacheable, List<Reason> reasons) {
  /** Of a test that found no title. */
  public static Diagnosis ofServer(boolean ok, String finding, String advice) {
    return new Diagnosis(ok, finding, advice, null, List.of());
  }

  public Diagnosis with(List<Reason> kept) {
    return new Diagnosis(ok, finding, advice, cacheable, kept);
  }
}
