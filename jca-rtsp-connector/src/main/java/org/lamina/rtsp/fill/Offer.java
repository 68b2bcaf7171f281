package org.lamina.rtsp.fill;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lamina.rtsp.api.Block;
import org.lamina.rtsp.api.BlockId;
import org.lamina.rtsp.api.Grid;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.api.Title;
import org.lamina.rtsp.media.Footage;
import org.lamina.rtsp.media.Frame;
import org.lamina.rtsp.media.Layering;
import org.lamina.rtsp.media.Tracks;
import org.lamina.rtsp.sdp.Spans;
import org.lamina.rtsp.store.SegmentFolder;
import org.lamina.rtsp.store.SegmentFormat;

/** A whole block, split into layers, while the beans decide which of them to keep. */
final class Offer {
  /** In microseconds. Recorders round the edges of their spans by less. */
  private static final long HOLE = 1_500_000;

  private final Block block;
  private final List<List<Layering.Entry>> layers;
  private final boolean holed;
  private int written;

  Offer(Title title, Tracks tracks, Footage footage) {
    layers = Layering.split(tracks, footage);
    holed = hasAHole(tracks, footage);
    block =
        new Block(
            new BlockId(title.edition(), Grid.slot(footage.start().time().micros())),
            footage.start(),
            requireNonNull(footage.end()),
            footage.state() == Footage.State.LAST,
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
  private static boolean hasAHole(Tracks tracks, Footage footage) {
    Spans spans = tracks.spans();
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
