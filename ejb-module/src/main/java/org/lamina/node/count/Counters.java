package org.lamina.node.count;

import java.util.HashMap;
import java.util.Map;

/** Gathers counts from any thread until they are taken. Nothing waits while its lock is held. */
public final class Counters {
  private Map<Subject, Counts> gathered = new HashMap<>();

  public synchronized void add(Subject subject, Count count, long amount) {
    if (amount > 0) {
      gathered.computeIfAbsent(subject, absent -> new Counts()).add(count, amount);
    }
  }

  /** What has been counted since the last call. */
  public synchronized Map<Subject, Counts> take() {
    Map<Subject, Counts> taken = gathered;
    gathered = new HashMap<>();
    return taken;
  }
}
