package org.lamina.node.origin;

import jakarta.enterprise.context.ApplicationScoped;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.lamina.adapter.api.SourceKind.Capability;

/** The generation of each registered origin from which this member's titles come. */
@ApplicationScoped
public class KnownOrigins {
  private final Map<String, UUID> generations = new ConcurrentHashMap<>();

  public void learn(OriginRow row) {
    generations.put(row.name(), row.generation());
  }

  public void forget(String name) {
    generations.remove(name);
  }

  /** False if another member has moved the origin, and this one has yet to follow. */
  public boolean isCurrent(OriginRow row) {
    UUID known = generations.get(row.name());
    return known == null ? row.upstream().is(Capability.BUILT_IN) : known.equals(row.generation());
  }
}
