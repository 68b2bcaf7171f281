package org.lamina.node.planner.catalog;

import java.util.HashSet;
import java.util.Set;
import java.util.UUID;

/** The titles that are never evicted: those that are pinned, and those whose preload is open. */
public final class ProtectedTitles {
  private final CacheIndex index;
  private final Set<UUID> pinned = new HashSet<>();
  private final Set<CachedTitle> preloading = new HashSet<>();

  public ProtectedTitles(CacheIndex index) {
    this.index = index;
  }

  /** A pin belongs to a title's id, and so outlasts its editions. Says whether this is a change. */
  public boolean setPinned(UUID title, boolean pin) {
    return pin ? pinned.add(title) : pinned.remove(title);
  }

  public void setPreloading(CachedTitle title, boolean open) {
    if (open) {
      preloading.add(title);
    } else {
      preloading.remove(title);
    }
  }

  public Set<UUID> pinned() {
    return Set.copyOf(pinned);
  }

  public boolean isPinned(UUID title) {
    return pinned.contains(title);
  }

  public boolean isPreloading(CachedTitle title) {
    return preloading.contains(title);
  }

  public boolean contains(CachedTitle title) {
    return isPinned(title.id()) || isPreloading(title);
  }

  /** The bytes of pinned titles and of editions that are set aside. */
  public long pinnedBytes() {
    return index.setAsideBytes()
        + pinned.stream()
            .map(index::withId)
            .mapToLong(title -> title == null ? 0 : title.bytes())
            .sum();
  }
}
