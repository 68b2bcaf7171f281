package org.lamina.node.webcache.fetch;

import java.util.concurrent.CompletableFuture;
import org.lamina.node.webcache.rules.HeaderFields;

/** Sends requests for one object to its origin. */
public interface ObjectAddress {
  /** Completes once the response's head has arrived, or fails with an {@code IOException}. */
  CompletableFuture<Download> send(String method, HeaderFields fields);
}
