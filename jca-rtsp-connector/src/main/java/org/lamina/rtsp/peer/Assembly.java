package org.lamina.rtsp.peer;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import org.lamina.rtsp.api.Block;
import org.lamina.rtsp.api.BlockId;
import org.lamina.rtsp.api.Fetch;
import org.lamina.rtsp.api.PeerTransit;
import org.lamina.rtsp.api.Refusal;
import org.lamina.rtsp.api.SegmentId;
import org.lamina.rtsp.media.Layering;
import org.lamina.rtsp.media.Tracks;
import org.lamina.rtsp.store.Segment;
import org.lamina.rtsp.store.UnreadableSegment;

/**
 * Makes a block of what one peer has sent and the layers on disk, and tells the beans. It works in
 * order, off the event loop.
 */
record Assembly(String peer, Site site, Fetched fetched, Executor calls) {
  void measured(PeerTransit transit) {
    calls.execute(() -> site.beans().peerMeasured(peer, transit));
  }

  void absent(Fetch fetch, int layer) {
    calls.execute(() -> fail(fetch, Fetch.Failure.ABSENT, "it no longer has layer " + layer));
  }

  /**
   * @param received by layer: a segment's file
   */
  void finish(Fetch fetch, Map<Integer, byte[]> received) {
    calls.execute(() -> assemble(fetch, received));
  }

  private void assemble(Fetch fetch, Map<Integer, byte[]> received) {
    Block offered = fetch.block();
    BlockId id = new BlockId(fetch.title().edition(), offered.id().number());
    List<Long> sizes = new ArrayList<>(offered.layerBytes());
    List<List<Layering.Entry>> layers = new ArrayList<>();
    try {
      Tracks tracks = Tracks.of(fetch.title().description());
      for (int layer = 0; layer < fetch.to(); layer++) {
        if (offered.bytes(layer) == 0) {
          layers.add(List.of());
          continue;
        }
        Segment segment =
            layer < fetch.from()
                ? site.folder().read(new SegmentId(id, layer))
                : Segment.parse(ByteBuffer.wrap(requireNonNull(received.get(layer))));
        Customs.check(segment, offered, layer, tracks);
        sizes.set(layer, (long) segment.file().limit());
        layers.add(segment.entries());
      }
    } catch (UnreadableSegment own) {
      site.beans().segmentUnreadable(own.segment(), String.valueOf(own.getMessage()));
      fail(fetch, Fetch.Failure.BROKEN, "a lower layer has left this node's disk");
      return;
    } catch (IOException | Refusal | RuntimeException damaged) {
      fail(
          fetch,
          Fetch.Failure.DAMAGED,
          "layer " + layers.size() + " is refused: " + damaged.getMessage());
      return;
    }
    Block block = new Block(id, offered.start(), offered.end(), offered.last(), sizes);
    fetched.put(fetch.id(), block, layers);
    site.beans().fetched(peer, fetch.id(), block, fetch.to());
  }

  private void fail(Fetch fetch, Fetch.Failure failure, String cause) {
    site.beans().fetchFailed(fetch.id(), failure, cause);
  }
}
