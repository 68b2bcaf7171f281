package org.lamina.node.webcache.serve;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import org.lamina.node.webcache.rules.WebName;
import org.lamina.node.webcache.rules.WebRefusal;

/** Lets one request for a name go to the origin, while the others wait for its response's head. */
final class RequestCollapser {
  private final Map<WebName, CountDownLatch> taken = new ConcurrentHashMap<>();

  /** True if the turn is the caller's, to {@link #end}; false once another's turn has ended. */
  boolean takeOrAwait(WebName name) throws WebRefusal {
    CountDownLatch other = taken.putIfAbsent(name, new CountDownLatch(1));
    if (other == null) {
      return true;
    }
    try {
      other.await();
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new WebRefusal(503, "The node is stopping");
    }
  }

  void end(WebName name) {
    CountDownLatch turn = taken.remove(name);
    if (turn != null) {
      turn.countDown();
    }
  }
}
