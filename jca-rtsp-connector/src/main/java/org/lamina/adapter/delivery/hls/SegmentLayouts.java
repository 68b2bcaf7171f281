package org.lamina.adapter.delivery.hls;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.lamina.media.fmp4.Content;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Tracks;
import org.lamina.media.hls.Fragment;
import org.lamina.media.hls.SegmentCutter;
import org.lamina.media.hls.SegmentName;
import org.lamina.media.hls.SegmentWriter;
import org.lamina.media.hls.SegmentWriters;

/**
 * How the latest segments are made from blocks on disk, so that a segment that many watch is cut
 * once. A layout has the boxes and the sound; pictures stay in their files, and are checked each
 * time they are sent. Safe on any thread.
 */
final class SegmentLayouts {
  private static final long MAX_BYTES = 96 << 20;

  /** What a frame and its sample take on the heap. */
  private static final int FRAME_BYTES = BlockFrames.FRAME_OVERHEAD + 48;

  /** All the fragments that some blocks settle. */
  record Layout(List<WrittenFragment> fragments, SegmentCutter.Need need) {}

  /** Blocks compare by identity, so only who holds a layout's very mappings can find it. */
  private record Key(SegmentName name, List<BlockFrames> blocks) {}

  private final Cache<Key, Layout> layouts =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(MAX_BYTES)
          .weigher(SegmentLayouts::heapBytes)
          .expireAfterAccess(Duration.ofSeconds(20))
          .build();

  /** The caller holds the blocks, which are all from the disk. */
  Layout of(Tracks tracks, SegmentName name, List<SharedBlock> blocks) {
    var key = new Key(name, blocks.stream().map(SharedBlock::frames).toList());
    Layout layout = layouts.getIfPresent(key);
    if (layout == null) {
      SegmentCutter.Progress progress = SharedBlock.cut(tracks, name, blocks);
      SegmentWriter writer = SegmentWriters.of(tracks, name.rendition());
      List<WrittenFragment> written = new ArrayList<>();
      for (Fragment fragment : progress.fragments()) {
        written.add(new WrittenFragment(fragment, Content.compact(writer.write(fragment))));
      }
      layout = new Layout(written, progress.need());
      layouts.put(key, layout);
    }
    return layout;
  }

  /** Lets go of those that have expired. */
  void sweep() {
    layouts.cleanUp();
  }

  private static int heapBytes(Key key, Layout layout) {
    return FRAME_BYTES * key.blocks.stream().mapToInt(BlockFrames::size).sum()
        + layout.fragments.stream()
            .flatMap(fragment -> fragment.contents().stream())
            .mapToInt(Content::heapBytes)
            .sum();
  }
}
