package org.lamina.node.webcache.serve;

import java.io.IOException;
import org.lamina.node.webcache.fetch.Download;

/** The origin has refused one request for slices, and has said nothing of the stored object. */
final class SliceRefused extends IOException {
  private static final long serialVersionUID = 1;

  private final transient Download answer;

  /** Whoever catches it must close the answer, or pass it on. */
  SliceRefused(Download answer) {
    super("it answered with status " + answer.head().status());
    this.answer = answer;
  }

  Download answer() {
    return answer;
  }
}
