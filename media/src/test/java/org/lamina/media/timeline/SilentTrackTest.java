package org.lamina.media.timeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.time.Landmark;

/** A cutter whose video or audio stops, with frames every 40 ms and a key frame every 2 s. */
class SilentTrackTest implements BlockCutter.Sink {
  private static final long STEP = 40_000;

  private final Tracks tracks = new Film(50, 0, false, false, 0, 0).tracks();
  private final List<BlockFrames> opened = new ArrayList<>();
  private final List<Boolean> verdicts = new ArrayList<>();
  private final BlockCutter cutter = new BlockCutter(tracks, Landmark.START, 0, false, this);

  @Test
  void audioGoesOnWithinHalfASecondOfTheVideosEnd() {
    send(0, 1_000_000, 0, 1);
    send(1_000_000, 3_000_000, 1);
    List<Frame> frames = opened.get(0).frames();
    assertThat(frames.get(frames.size() - 1).time()).isGreaterThanOrEqualTo(2_500_000);
  }

  @Test
  void viewersLeaveABlockWithinHalfASecondOfItsEndButItIsJudgedLater() {
    send(0, 1_000_000, 0, 1);
    send(1_000_000, 2_500_000, 0);
    assertThat(opened.get(0).state()).isEqualTo(BlockFrames.State.COMPLETE);
    assertThat(verdicts).isEmpty();
    send(2_520_000, 4_040_000, 0);
    assertThat(verdicts).startsWith(true);
  }

  @Test
  void audioThatWasOnlyLateKeepsTheBlockFromBeingStored() {
    send(0, 1_000_000, 0, 1);
    send(1_000_000, 3_000_000, 0);
    send(1_000_000, 3_000_000, 1);
    assertThat(verdicts).containsExactly(false);
    assertThat(
            opened.stream()
                .flatMap(footage -> footage.frames().stream())
                .filter(frame -> frame.track() == 1))
        .hasSizeGreaterThanOrEqualTo(74);
  }

  private void send(long from, long to, int... sending) {
    for (long time = from; time < to; time += STEP) {
      for (int track : sending) {
        FrameRole role =
            track == 1
                ? FrameRole.PLAIN
                : time % 2_000_000 == 0 ? FrameRole.KEY : FrameRole.REFERENCE;
        cutter.accept(
            new ArrivingFrame(
                new Frame(
                    track,
                    tracks.get(track).ticks(time),
                    time,
                    role,
                    1,
                    ByteBuffer.allocate(0),
                    0,
                    0),
                false,
                false));
      }
    }
  }

  @Override
  public void opened(BlockFrames footage) {
    opened.add(footage);
  }

  @Override
  public void closed(BlockFrames footage, boolean whole) {
    verdicts.add(whole);
  }
}
