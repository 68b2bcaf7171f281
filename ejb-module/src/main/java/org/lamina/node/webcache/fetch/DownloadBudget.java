package org.lamina.node.webcache.fetch;

import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;

/** The budget of the link to one origin. */
public interface DownloadBudget {
  /** The link's present rate in bit/s; empty if it has no limit. */
  OptionalLong bitsPerSecond();

  /** Completes once so many bytes fit. */
  CompletableFuture<Void> take(int bytes);
}
