package org.lamina.node.web;

import java.io.InterruptedIOException;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.OptionalLong;
import org.lamina.node.cache.LinkBean;
import org.lamina.node.origin.Origin;
import org.lamina.node.web.fetch.Budget;

/**
 * An origin's downloads in the budget of its link.
 *
 * @param owner the origin that has that budget
 */
record LinkBudget(LinkBean links, String origin, Origin owner) implements Budget {
  @Override
  public OptionalLong bitsPerSecond() {
    LocalTime now = LocalTime.now(ZoneId.systemDefault());
    Long rate = owner.schedule().bitsPerSecondAt(now).orElse(owner.bitsPerSecond());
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
