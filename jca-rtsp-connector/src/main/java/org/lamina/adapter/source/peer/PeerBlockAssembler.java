package org.lamina.adapter.source.peer;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import org.lamina.adapter.api.PeerFetch;
import org.lamina.adapter.api.PeerListener;
import org.lamina.adapter.api.PeerTraffic;
import org.lamina.adapter.source.ReceivedBlocks;
import org.lamina.adapter.store.SegmentFolder;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockId;
import org.lamina.media.block.SegmentId;
import org.lamina.media.frame.Tracks;
import org.lamina.media.layering.Layering;
import org.lamina.media.segment.Segment;
import org.lamina.media.segment.UnreadableSegment;

/**
 * Makes a block of what one peer has sent and the layers on disk, and tells the beans. It works in
 * order, off the event loop.
 */
record PeerBlockAssembler(
    String peer, SegmentFolder folder, ReceivedBlocks fetched, Executor calls, PeerListener beans) {
  void measured(PeerTraffic traffic) {
    calls.execute(() -> beans.peerMeasured(peer, traffic));
  }

  void absent(PeerFetch fetch, int layer) {
    calls.execute(() -> fail(fetch, PeerFetch.Failure.ABSENT, "it no longer has layer " + layer));
  }

  /**
   * @param received by layer: a segment's file
   */
  void finish(PeerFetch fetch, Map<Integer, ByteBuffer> received) {
    calls.execute(() -> assemble(fetch, received));
  }

  private void assemble(PeerFetch fetch, Map<Integer, ByteBuffer> received) {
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
                ? folder.read(new SegmentId(id, layer))
                : Segment.parse(requireNonNull(received.get(layer)));
        PeerSegmentValidator.check(segment, offered, layer, tracks);
        sizes.set(layer, (long) segment.file().limit());
        layers.add(segment.entries());
      }
    } catch (UnreadableSegment own) {
      beans.segmentUnreadable(own.segment(), String.valueOf(own.getMessage()));
      fail(fetch, PeerFetch.Failure.BROKEN, "a lower layer has left this node's disk");
      return;
    } catch (IOException | Refusal | RuntimeException damaged) {
      fail(
          fetch,
          PeerFetch.Failure.DAMAGED,
          "layer " + layers.size() + " is refused: " + damaged.getMessage());
      return;
    }
    Block block = new Block(id, offered.start(), offered.end(), offered.last(), sizes);
    fetched.put(fetch.id(), block, layers);
    beans.blockFetched(peer, fetch.id(), block, fetch.to());
  }

  private void fail(PeerFetch fetch, PeerFetch.Failure failure, String cause) {
    beans.fetchFailed(fetch.id(), failure, cause);
  }
}
