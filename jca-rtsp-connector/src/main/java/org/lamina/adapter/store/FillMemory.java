package org.lamina.adapter.store;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.FrameStore;

/**
 * The budget for all that fills hold: the blocks that they are receiving, those that wait for the
 * disk or for a proof, and those that viewings still play. Frames stay on the heap while there is
 * room, and otherwise go to nameless files in the cache's folder. Safe on any thread.
 */
public final class FillMemory {
  /** For frames that have gone to the disk. They do not count towards the cache's size. */
  public static final long DISK_BYTES = 16L << 30;

  /** So that a few long GOPs do not crowd out many short ones. */
  private static final int BLOCK_HEAP_BYTES = 4 << 20;

  private static final int BUFFER_OVERHEAD = 72;

  private final Path folder;
  private final long heapLimit;
  private final long diskLimit;
  private final Executor disk;
  private final AtomicLong heap = new AtomicLong();
  private final AtomicLong spilled = new AtomicLong();

  /**
   * @param disk gives files' space back
   */
  public FillMemory(Path folder, long heapLimit, long diskLimit, Executor disk) {
    this.folder = folder;
    this.heapLimit = heapLimit;
    this.diskLimit = diskLimit;
    this.disk = disk;
  }

  /** A sixth of the largest heap. */
  public static long heapBytes() {
    return Runtime.getRuntime().maxMemory() / 6;
  }

  /** Whether one more fill may start. The rest of the budget is for those under way. */
  public boolean admitsAnother() {
    return heap.get() < heapLimit / 4 * 3 && spilled.get() < diskLimit / 4 * 3;
  }

  /** Whether frames have begun to go to the disk for want of heap. */
  public boolean isTight() {
    return heap.get() >= heapLimit / 3;
  }

  /** Counts heap bytes, which {@link #free} must give back, unless they are past the limit. */
  public boolean reserve(long bytes) {
    return take(heap, bytes, heapLimit);
  }

  public void free(long bytes) {
    heap.addAndGet(-bytes);
  }

  /** As {@link #reserve}, for the bytes of a file from {@link #newFile}. */
  boolean reserveDisk(long bytes) {
    return take(spilled, bytes, diskLimit);
  }

  void freeDisk(long bytes) {
    spilled.addAndGet(-bytes);
  }

  FileChannel newFile() throws IOException {
    return SpillFile.nameless(folder);
  }

  public long heapUsed() {
    return heap.get();
  }

  public long diskUsed() {
    return spilled.get();
  }

  /**
   * For one block, whose frames one thread adds.
   *
   * @param exhausted told when a frame fits nowhere. That frame is kept all the same, so the caller
   *     must add no more
   */
  public FrameStore forBlock(Consumer<String> exhausted) {
    return new BlockStore(exhausted);
  }

  private static boolean take(AtomicLong used, long bytes, long limit) {
    boolean fits = used.addAndGet(bytes) <= limit;
    if (!fits) {
      used.addAndGet(-bytes);
    }
    return fits;
  }

  private final class BlockStore implements FrameStore {
    private final Consumer<String> exhausted;
    private @Nullable SpillFile file;
    private String diskFault = "";
    private long onHeap;
    private long onDisk;

    BlockStore(Consumer<String> exhausted) {
      this.exhausted = exhausted;
    }

    @Override
    public Frame keep(Frame frame) {
      boolean roomy = onHeap + frame.length() <= BLOCK_HEAP_BYTES && !isTight();
      Frame kept = roomy ? frame : spill(frame);
      int bytes =
          BlockFrames.FRAME_OVERHEAD
              + (kept.data().isDirect() ? 0 : BUFFER_OVERHEAD + frame.length());
      onHeap += bytes;
      if (heap.addAndGet(bytes) > heapLimit) {
        exhausted.accept(
            "the fills' " + (heapLimit >> 20) + " MiB of memory are in use" + diskFault);
      }
      return kept;
    }

    /** The frame itself if the disk does not take it. */
    private Frame spill(Frame frame) {
      if (!diskFault.isEmpty() || !take(spilled, frame.length(), diskLimit)) {
        return frame;
      }
      onDisk += frame.length();
      try {
        if (file == null) {
          file = new SpillFile(folder);
        }
        return file.append(frame);
      } catch (IOException failure) {
        diskFault = ", and the disk takes no more: " + failure.getMessage();
        return frame;
      }
    }

    @Override
    public void release() {
      free(onHeap);
      SpillFile written = file;
      if (onDisk > 0) {
        disk.execute(
            () -> {
              if (written != null) {
                written.discard();
              }
              spilled.addAndGet(-onDisk);
            });
      }
    }
  }
}
