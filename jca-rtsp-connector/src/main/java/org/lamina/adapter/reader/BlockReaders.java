package org.lamina.adapter.reader;

import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.lamina.adapter.api.ReadListener;
import org.lamina.media.frame.Tracks;
import org.lamina.media.layering.Layering;

/** The open readers, one for each viewing. Safe on any thread. */
public final class BlockReaders {
  /** Runs a quick task after a delay. */
  public interface Timer {
    void after(long millis, Runnable task);
  }

  private final ReadListener beans;
  private final BlockOpener opener;
  private final Timer timer;
  private final Map<UUID, BlockReader> byViewing = new ConcurrentHashMap<>();

  public BlockReaders(ReadListener beans, BlockOpener opener, Timer timer) {
    this.beans = beans;
    this.opener = opener;
    this.timer = timer;
  }

  /**
   * A viewing's reader, which {@link #close} must follow.
   *
   * @param calls runs the viewing's calls to the beans one at a time, in order, and may wait
   */
  public BlockReader open(UUID viewing, Tracks tracks, Executor calls) {
    var reader = new BlockReader(viewing, Layering.count(tracks), calls, beans, opener, timer);
    byViewing.put(viewing, reader);
    return reader;
  }

  /** Has a viewing that waits for a source ask again. An unknown viewing is ignored. */
  public void wake(UUID viewing) {
    Optional.ofNullable(byViewing.get(viewing)).ifPresent(BlockReader::wake);
  }

  /** Fails the viewing's read if that still waits for a source. Blocks that it holds stay open. */
  public void close(UUID viewing) {
    Optional.ofNullable(byViewing.remove(viewing)).ifPresent(BlockReader::abandon);
  }
}
