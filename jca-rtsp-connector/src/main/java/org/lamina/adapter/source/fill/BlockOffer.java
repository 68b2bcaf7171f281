package org.lamina.adapter.source.fill;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lamina.adapter.store.SegmentFolder;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.layering.Layering;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.segment.SegmentFormat;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;
import org.lamina.media.title.Title;

/** A whole block, split into layers, while the beans decide which of them to keep. */
final class BlockOffer {
  /** In microseconds. Recorders round the edges of their spans by less. */
  private static final long HOLE = 1_500_000;

  private final Block block;
  private final List<List<Layering.Entry>> layers;
  private final boolean holed;
  private int written;

  BlockOffer(Title title, Tracks tracks, BlockFrames footage) {
    layers = Layering.split(tracks, footage);
    holed = hasAHole(tracks, footage);
    block =
        new Block(
            new BlockId(title.edition(), SlotGrid.slot(footage.start().time().micros())),
            footage.start(),
            requireNonNull(footage.end()),
            footage.state() == BlockFrames.State.LAST,
            SegmentFormat.sizes(layers));
  }

  Block block() {
    return block;
  }

  /**
   * Whether it is a recording's, and covers a stretch with no footage that the recorder has not
   * declared.
   */
  boolean hasAHole() {
    return holed;
  }

  /** Pictures that are all far apart are slides, and no holes. */
  private static boolean hasAHole(Tracks tracks, BlockFrames footage) {
    RecordedSpans spans = tracks.spans();
    if (spans == null) {
      return false;
    }
    long[] times =
        Stream.concat(
                Stream.of(footage.start(), requireNonNull(footage.end())),
                footage.frames().stream()
                    .filter(frame -> tracks.setsThePace(frame.track()))
                    .map(Frame::landmark))
            .mapToLong(mark -> mark.time().micros())
            .sorted()
            .distinct()
            .toArray();
    long[] steps =
        IntStream.range(1, times.length).mapToLong(i -> times[i] - times[i - 1]).sorted().toArray();
    return IntStream.range(1, times.length)
        .anyMatch(
            i ->
                times[i] - times[i - 1] > Math.max(HOLE, 4 * steps[(steps.length - 1) / 2])
                    && spans.holeAt(new MediaTime((times[i - 1] + times[i]) / 2)).isEmpty());
  }

  void write(SegmentFolder folder, int layer) throws IOException {
    folder.write(block, layer, layers.get(layer));
    written++;
  }

  boolean isAllWritten() {
    return written == block.layerBytes().stream().filter(bytes -> bytes > 0).count();
  }
}
