package org.lamina.node.webcache.fetch;

import java.io.IOException;
import java.util.OptionalLong;

/** The budget of the link to one origin. */
public interface DownloadBudget {
  /** The link's present rate in bit/s; empty if it has no limit. */
  OptionalLong bitsPerSecond();

  /** Returns once so many bytes fit. */
  void await(int bytes) throws IOException;
}
