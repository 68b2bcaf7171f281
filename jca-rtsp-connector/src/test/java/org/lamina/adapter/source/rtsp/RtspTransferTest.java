package org.lamina.adapter.source.rtsp;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.lamina.adapter.api.FillOrder;
import org.lamina.adapter.api.FillTraffic;
import org.lamina.adapter.api.Trouble;
import org.lamina.adapter.runtime.Async;
import org.lamina.adapter.source.ManualLoop;
import org.lamina.adapter.source.RecordingSink;
import org.lamina.adapter.source.Slides;
import org.lamina.adapter.source.Transfer;
import org.lamina.adapter.source.rtsp.client.MediaSession;
import org.lamina.adapter.store.FillMemory;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.rtp.RtpInfo;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.timeline.PlayClaim;
import org.lamina.media.title.Caching;
import org.lamina.media.title.Title;

/** How a transfer judges ends and silences, with sessions and a clock that the test works. */
class RtspTransferTest {
  private static final Title MINUTE = Slides.title(60);

  private final ManualLoop loop = new ManualLoop();
  private final KnownQuirks quirks = new KnownQuirks();
  private final FillMemory memory = new FillMemory(Path.of("unused"), 1 << 20, 0, Runnable::run);
  private RecordingSink sink;
  private Session origin;
  private Transfer transfer;

  /** The key frame with which the origin answers a seek; null if it says that it has none. */
  private Integer secondAtASeek;

  private int seeks;
  private int speed = 1;
  private final List<Session> played = new ArrayList<>();

  @Test
  void aFastSessionThatRepeatsTheFirstSecondBringsTheTitle() {
    speed = 4;
    play(2);
    Session fast = played.get(1);
    assertThat(origin.closed).isTrue();
    assertThat(fast.speed()).isEqualTo(4);
    fast.send(0, 600);
    fast.bye();
    loop.pass(500);
    assertThat(played).hasSize(2);
    assertThat(sink.endings).containsExactly("finished");
    assertThat(sink.completed).hasSize(31);
  }

  @Test
  void aFastSessionWithOtherFramesIsReplacedByOneInRealTime() {
    speed = 4;
    play(2);
    played.get(1).send(50, 100);
    assertThat(played.get(1).closed).isTrue();
    assertThat(played).extracting(Session::speed).containsExactly(1.0, 4.0, 1.0);
    assertThat(sink.completed).isEmpty();
    played.get(2).send(0, 100);
    assertThat(sink.completed).first().extracting(BlockFrames::start).isEqualTo(Landmark.START);
  }

  @Test
  void aByeAtTheTitlesEndCompletesTheLastBlockWithNoSeek() {
    play(60);
    origin.bye();
    loop.pass(500);
    assertThat(sink.endings).containsExactly("finished");
    assertThat(sink.completed)
        .hasSize(31)
        .last()
        .extracting(BlockFrames::state)
        .isEqualTo(BlockFrames.State.LAST);
    assertThat(seeks).isZero();
  }

  @Test
  void aFirstEarlyByeIsInDoubtAndEndsNoTitle() {
    endEarly(20);
    assertThat(sink.endings).containsExactly("in doubt");
    assertThat(sink.completed)
        .isNotEmpty()
        .noneMatch(block -> block.state() == BlockFrames.State.LAST);
  }

  @Test
  void soIsOneThatLacksOnlyTheLastPicture() {
    endAt(599);

    assertThat(sink.endings).containsExactly("in doubt");
    assertThat(sink.completed).noneMatch(block -> block.state() == BlockFrames.State.LAST);
  }

  @Test
  void aRoundedDurationEndsWhereTwoFillsDoWithoutATrouble() {
    endAt(594);
    endAt(594);

    assertThat(sink.endings).containsExactly("finished");
    assertThat(sink.troubles).isEmpty();
  }

  @Test
  void butNotIfASeekFindsALaterKeyFrame() {
    secondAtASeek = 59;
    endAt(590);
    endAt(590);

    assertThat(sink.endings).containsExactly("ENDED_EARLY");
  }

  @Test
  void anEarlyByeAtOtherFramesStaysInDoubt() {
    endEarly(20);
    endEarly(24);
    assertThat(sink.endings).containsExactly("in doubt");
  }

  @Test
  void aRepeatedEarlyByeIsTheEndIfASeekFindsNothingAfterIt() {
    endEarly(20);
    endEarly(20);
    assertThat(seeks).isOne();
    assertThat(sink.endings).containsExactly("finished");
    assertThat(sink.troubles).extracting(Trouble::kind).containsExactly(Trouble.Kind.ENDED_EARLY);
    assertThat(sink.completed)
        .last()
        .extracting(BlockFrames::state)
        .isEqualTo(BlockFrames.State.LAST);
  }

  @Test
  void aRepeatedEarlyByeIsAFailureIfASeekFindsLaterFootage() {
    secondAtASeek = 59;
    endEarly(20);
    endEarly(20);
    assertThat(sink.endings).containsExactly("ENDED_EARLY");
    assertThat(sink.completed).noneMatch(block -> block.state() == BlockFrames.State.LAST);
  }

  @Test
  void aSessionThatNeitherSendsNorAnswersFailsAfterTenSeconds() {
    play(10);
    origin.alive = false;
    loop.pass(10_000);
    assertThat(sink.endings).isEmpty();
    loop.pass(1000);
    assertThat(sink.failures)
        .extracting(Refusal::getMessage)
        .containsExactly("the origin sent no media for 10 s");
  }

  @Test
  void aPictureMayStandWhileTheSessionAnswersButNotPastTheTitlesEnd() {
    play(10);
    loop.pass(55_000);
    assertThat(sink.endings).isEmpty();
    loop.pass(10_000);
    assertThat(sink.failures)
        .extracting(Refusal::kind)
        .containsExactly(Refusal.Kind.SOURCE_TIMED_OUT);
  }

  @Test
  void aSilentSessionHasStalledIfASeekFindsAKeyFrameThatWasDue() {
    secondAtASeek = 20;
    play(10, FillOrder.Trait.SECOND_SESSION);
    loop.pass(19_000);
    assertThat(seeks).isZero();
    loop.pass(4000);
    assertThat(seeks).isOne();
    assertThat(sink.endings).containsExactly("ORIGIN_FAILED");
  }

  @Test
  void silenceAfterTheLastFrameIsTheTitlesEnd() {
    play(60);
    loop.pass(5000);
    assertThat(sink.endings).containsExactly("finished");
  }

  @Test
  void closingEndsTheSessionAndBreaksTheGrowingBlockOffWithoutATrouble() {
    play(5);
    var closed = transfer.close();
    loop.run();
    assertThat(closed).isCompleted();
    assertThat(origin.closed).isTrue();
    assertThat(sink.completed)
        .extracting(block -> block.start().time().seconds())
        .containsExactly(0.0, 1.9);
    assertThat(sink.troubles).isEmpty();
    assertThat(sink.spoilt).isEmpty();
  }

  private void endEarly(int seconds) {
    endAt(10 * seconds);
  }

  private void endAt(int tenths) {
    play(0);
    origin.send(0, tenths);
    origin.bye();
    loop.pass(4000);
  }

  /** Starts a new transfer, whose origin sends the title's first seconds. */
  private void play(int seconds, FillOrder.Trait... traits) {
    origin = new Session();
    sink =
        new RecordingSink() {
          @Override
          protected void ended(String how) {
            super.ended(how);
            Async.then(transfer.close(), Runnable::run, gone -> {}, failures::add);
          }
        };
    var sessions =
        new FillSessions(
            origin, later -> new Session(), speed, Slides.tracks(), memory, loop.get());
    transfer =
        new RtspTransfer(
            Slides.order(MINUTE, traits), Slides.tracks(), loop.get(), sessions, quirks, sink);
    transfer.start();
    loop.run();
    origin.send(0, 10 * seconds);
  }

  private final class Session implements MediaSession {
    Listener media;
    boolean alive = true;
    boolean closed;
    private boolean ended;

    private double times = 1;

    /** Sends the frames between two tenths of a second, unless it is closed first. */
    void send(int from, int to) {
      for (int tenth = from; tenth < to && !closed; tenth++) {
        media.packet(0, Slides.packet(tenth), false);
        loop.run();
      }
    }

    @Override
    public void hurry(int asked) {
      times = asked;
    }

    @Override
    public double speed() {
      return times;
    }

    void bye() {
      ended = true;
      media.trackEnded();
    }

    @Override
    public CompletableFuture<Sdp> describe() {
      return completedFuture(Slides.sdp(MINUTE));
    }

    @Override
    public CompletableFuture<PlayClaim> play(MediaTime from, Listener listener) {
      media = listener;
      if (from.equals(MediaTime.ZERO)) {
        played.add(this);
        return claim(from, 0);
      }
      seeks++;
      if (secondAtASeek == null) {
        return failedFuture(new Refusal(Refusal.Kind.OUT_OF_RANGE, "nothing there"));
      }
      media.packet(0, Slides.packet(10 * secondAtASeek), false);
      media.packet(0, Slides.packet(10 * secondAtASeek + 1), false);
      return claim(from, secondAtASeek);
    }

    private CompletableFuture<PlayClaim> claim(MediaTime asked, int second) {
      return completedFuture(
          new PlayClaim(
              asked,
              MediaTime.ofMillis(1000L * second),
              Map.of(0, new RtpInfo("", 10 * second, 90_000 * second))));
    }

    @Override
    public CompletableFuture<Boolean> answers() {
      return completedFuture(alive);
    }

    @Override
    public boolean hasEnded() {
      return ended;
    }

    @Override
    public void close(Runnable done) {
      closed = true;
      done.run();
    }

    @Override
    public long statedBitsPerSecond() {
      return 0;
    }

    @Override
    public Caching caching() {
      return Caching.UNRESTRICTED;
    }

    @Override
    public FillTraffic takeTraffic() {
      return new FillTraffic(0, 0, 0, 0);
    }

    @Override
    public void hold(boolean held) {}

    @Override
    public boolean isLossy() {
      return false;
    }

    @Override
    public boolean hasLostPackets() {
      return false;
    }

    @Override
    public boolean drain(PlayClaim claim) {
      return true;
    }
  }
}
