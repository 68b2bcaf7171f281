package org.lamina.node.planner.catalog;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;
import org.lamina.media.block.Block;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

/** The titles that the node knows, each in its present edition, their pins and their bytes. */
public final class CacheIndex {
  private static final Comparator<TitleName> BY_NAME =
      Comparator.comparing(TitleName::origin).thenComparing(TitleName::path);

  private final NavigableMap<TitleName, CachedTitle> byName = new ConcurrentSkipListMap<>(BY_NAME);
  private final Map<UUID, CachedTitle> byId = new HashMap<>();
  private final Map<UUID, CachedTitle> byEdition = new HashMap<>();
  private final Set<UUID> pinned = new HashSet<>();
  private long bytes;
  private long setAsideBytes;

  /** With the editions that are set aside. */
  public long bytes() {
    return bytes + setAsideBytes;
  }

  /** The bytes of pinned titles and of editions that are set aside. */
  public long pinnedBytes() {
    return setAsideBytes
        + pinned.stream()
            .map(byId::get)
            .mapToLong(title -> title == null ? 0 : title.bytes())
            .sum();
  }

  /** Files that belong to no title have come, or for a negative number gone. */
  public void countSetAside(long change) {
    setAsideBytes += change;
  }

  public @Nullable CachedTitle named(TitleName name) {
    return byName.get(name);
  }

  public @Nullable CachedTitle withId(UUID id) {
    return byId.get(id);
  }

  public @Nullable CachedTitle ofEdition(UUID edition) {
    return byEdition.get(edition);
  }

  public boolean contains(CachedTitle title) {
    return byEdition.containsKey(title.edition());
  }

  /** A pin belongs to a title's id, and so outlasts its editions. Says whether this is a change. */
  public boolean setPinned(UUID title, boolean pin) {
    return pin ? pinned.add(title) : pinned.remove(title);
  }

  public Set<UUID> pinned() {
    return Set.copyOf(pinned);
  }

  public boolean isPinned(UUID title) {
    return pinned.contains(title);
  }

  /** Whether a title is never evicted: it is pinned, or its preload is open. */
  public boolean isProtected(CachedTitle title) {
    return isPinned(title.id()) || title.isPreloading();
  }

  /**
   * The titles of one origin, or all, in order of name. The view can be walked, and the titles' ids
   * read, without the planner's lock.
   */
  public Collection<CachedTitle> titles(@Nullable String origin) {
    Map<TitleName, CachedTitle> some =
        origin == null
            ? byName
            : byName.subMap(new TitleName(origin, ""), new TitleName(origin + '\0', ""));
    return Collections.unmodifiableCollection(some.values());
  }

  /** Adds a title whose name is not in the index. */
  public CachedTitle add(Title title) {
    CachedTitle cached = new CachedTitle(title);
    byName.put(title.name(), cached);
    byId.put(cached.id(), cached);
    byEdition.put(title.edition(), cached);
    return cached;
  }

  /** Removes a title that has no blocks left. */
  public void remove(CachedTitle title) {
    byName.remove(title.name());
    byId.remove(title.id());
    byEdition.remove(title.edition());
  }

  /** Records a segment that was not on disk before. */
  public CachedBlock hold(CachedTitle title, Block block, int layer) {
    bytes += block.bytes(layer);
    return title.hold(block, layer);
  }

  /** Forgets a segment that is on disk. */
  public void release(CachedTitle title, CachedBlock block, int layer) {
    bytes -= block.block().bytes(layer);
    title.release(block, layer);
  }
}
