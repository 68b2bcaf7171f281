package org.lamina.node.webcache;

import java.io.InterruptedIOException;
import java.util.OptionalLong;
import org.lamina.node.cache.LinkBean;
import org.lamina.node.webcache.fetch.DownloadBudget;

/** An origin's downloads in the budget of its link. */
record LinkBudget(LinkBean links, String origin) implements DownloadBudget {
  @Override
  public OptionalLong bitsPerSecond() {
    Long rate = links.load(origin).budgetBitsPerSecond();
    return rate == null ? OptionalLong.empty() : OptionalLong.of(rate);
  }

  @Override
  public void await(int bytes) throws InterruptedIOException {
    try {
      links.awaitWebBytes(origin, bytes);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the node is stopping");
    }
  }
}
