package org.lamina.node.database;

import jakarta.enterprise.context.ApplicationScoped;
import java.util.function.Supplier;

/**
 * Admits one writer of titles, standings, pins and preloads at a time. A writer reads the index and
 * commits under it; a change of origin commits and clears the index under it. So nothing read
 * before an origin moved is written after, and an older state never overwrites a newer.
 */
@ApplicationScoped
public class TitleLock {
  public synchronized void hold(Runnable work) {
    work.run();
  }

  public synchronized <T> T holdFor(Supplier<T> work) {
    return work.get();
  }
}
