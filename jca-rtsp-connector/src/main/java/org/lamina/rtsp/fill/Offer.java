package org.lamina.rtsp.fill;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import org.lamina.rtsp.api.Block;
import org.lamina.rtsp.api.BlockId;
import org.lamina.rtsp.api.Grid;
import org.lamina.rtsp.api.Title;
import org.lamina.rtsp.media.Footage;
import org.lamina.rtsp.media.Layering;
import org.lamina.rtsp.media.Tracks;
import org.lamina.rtsp.store.SegmentFolder;
import org.lamina.rtsp.store.SegmentFormat;

/** A whole block, split into layers, while the beans decide which of them to keep. */
final class Offer {
  private final Block block;
  private final List<List<Layering.Entry>> layers;
  private int written;

  Offer(Title title, Tracks tracks, Footage footage) {
    layers = Layering.split(tracks, footage);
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

  void write(SegmentFolder folder, int layer) throws IOException {
    folder.write(block, layer, layers.get(layer));
    written++;
  }

  boolean isAllWritten() {
    return written == block.layerBytes().stream().filter(bytes -> bytes > 0).count();
  }
}
