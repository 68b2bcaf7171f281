package org.lamina.lab.bare;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.lamina.adapter.api.Upstream;
import org.lamina.adapter.source.file.Library;
import org.lamina.adapter.source.rtsp.OriginSession;
import org.lamina.media.Refusal;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.time.MediaTime;

/**
 * One of the benchmark's titles in memory: video of 30 pictures a second, in GOPs of 2 s, and
 * audio.
 */
record Tape(Sdp sdp, List<Tick> ticks) {
  static final int TICKS_A_SECOND = 10;

  private static final int PICTURES_IN_A_TICK = 3;
  private static final int GOP_SECONDS = 2;

  static Tape read(Path file, EventLoop loop) {
    var folder =
        new Upstream(
            requireNonNull(file.toAbsolutePath().getParent()).toUri(),
            null,
            Upstream.Transport.TCP);
    try (var library = new Library(task -> new Thread(task).start())) {
      var feed = library.feed(folder, String.valueOf(file.getFileName()), loop, loop);
      var recorder = new Recorder();
      Sdp sdp = feed.describe().join();
      feed.play(null, recorder).join();
      return new Tape(sdp, recorder.done.join());
    }
  }

  /** The tick of the last key frame at or before a position. */
  int entry(MediaTime position) {
    int gop = TICKS_A_SECOND * GOP_SECONDS;
    return Math.min((int) position.seconds() / GOP_SECONDS, (ticks.size() - 1) / gop) * gop;
  }

  private static final class Recorder implements OriginSession.Listener {
    final CompletableFuture<List<Tick>> done = new CompletableFuture<>();
    private final List<Tick> ticks = new ArrayList<>();
    private final List<Tick.Packet> packets = new ArrayList<>();
    private int pictures;

    @Override
    public void packet(int track, RtpPacket packet, boolean afterLoss) {
      packets.add(new Tick.Packet(track, packet));
      if (track == 0 && packet.marker() && ++pictures % PICTURES_IN_A_TICK == 0) {
        cut();
      }
    }

    @Override
    public void trackEnded() {
      cut();
      done.complete(ticks);
    }

    @Override
    public void lost(Refusal cause) {
      done.completeExceptionally(cause);
    }

    private void cut() {
      if (!packets.isEmpty()) {
        ticks.add(Tick.of(packets));
        packets.clear();
      }
    }
  }
}
