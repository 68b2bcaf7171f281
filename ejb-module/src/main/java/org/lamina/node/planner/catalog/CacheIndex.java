package org.lamina.node.planner.catalog;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;
import org.lamina.media.block.Block;
import org.lamina.media.title.Title;
import org.lamina.media.title.TitleName;

/** The titles that the node knows, each in its present edition, and the bytes that they take. */
public final class CacheIndex {
  private static final Comparator<TitleName> BY_NAME =
      Comparator.comparing(TitleName::origin).thenComparing(TitleName::path);

  private final NavigableMap<TitleName, CachedTitle> byName = new ConcurrentSkipListMap<>(BY_NAME);
  private final Map<UUID, CachedTitle> byId = new HashMap<>();
  private final Map<UUID, CachedTitle> byEdition = new HashMap<>();
  private long bytes;
  private long setAsideBytes;

  /** With the editions that are set aside. */
  public long bytes() {
    return bytes + setAsideBytes;
  }

  long setAsideBytes() {
    return setAsideBytes;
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
    return byEdition.containsKey(title.title().edition());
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
    byEdition.remove(title.title().edition());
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
