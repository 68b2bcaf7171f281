package org.lamina.rtsp.timeline;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.lamina.rtsp.api.Landmark;
import org.lamina.rtsp.api.MediaTime;
import org.lamina.rtsp.media.Footage;
import org.lamina.rtsp.media.Frame;
import org.lamina.rtsp.media.Tracks;
import org.lamina.rtsp.rtp.RtpPacket;

/** Takes the packets that follow one PLAY, and gives out blocks. Not thread-safe. */
public final class Intake {
  /** After a seek, clipped frames may be missing from the other tracks for this long. */
  private static final long SETTLING = 100_000;

  /** GStreamer's server announces a sequence number up to this far before its first packet. */
  private static final int ANNOUNCED_EARLY = 2;

  /** Takes the intake's results. */
  public interface Sink {
    /** A block has begun; frames will be added to it. */
    void opened(Footage footage);

    /**
     * A block has stopped growing. It can be stored if both hold.
     *
     * @param whole whether it has every frame between its start and its end
     * @param placed whether its times are surely the title's
     */
    void closed(Footage footage, boolean whole, boolean placed);

    /** The origin has gone on past the title's end. */
    void overran();

    /** The frame to continue from is not where it should be. */
    void landmarkMissing();

    /** The frames say that they were recorded at another time than was asked for. */
    default void otherFootage() {}
  }

  private final Tracks tracks;
  private final Claim claim;
  private final @Nullable MediaTime duration;
  private final boolean lossy;
  private final Sink sink;
  private final Confidence confidence = new Confidence();
  private final List<FrameAssembler> assemblers = new ArrayList<>();
  private final List<TrackClock> clocks = new ArrayList<>();
  private final List<Sieve> sieves = new ArrayList<>();
  private final List<ReplayClock> replayClocks = new ArrayList<>();
  private final Bounds bounds;
  private final boolean[] heard;

  /** For each track, whether a dropped packet had a loss to report. */
  private final boolean[] lossOwed;

  private final @Nullable Anchor anchor;
  private final @Nullable Opening opening;
  private @Nullable BlockCutter cutter;
  private boolean over;
  private boolean exact;
  private long present;
  private long latest;

  /**
   * @param from the place that the fill was ordered from; if it has a print, that frame must come
   * @param duration null for a source with no end
   * @param lossy whether packets can vanish on the way, as over UDP
   */
  public Intake(
      Tracks tracks,
      Claim claim,
      Landmark from,
      @Nullable MediaTime duration,
      boolean lossy,
      Sink sink) {
    this.tracks = tracks;
    this.claim = claim;
    this.duration = duration;
    this.lossy = lossy;
    this.sink = sink;
    bounds = new Bounds(tracks, duration);
    heard = new boolean[tracks.count()];
    lossOwed = new boolean[tracks.count()];
    present = claim.start().micros();
    if (!claim.isStated()) {
      confidence.doubt();
    }
    boolean anchored = tracks.keyed() && from.hasPrint();
    opening =
        claim.isTitleStart() && !anchored
            ? null
            : new Opening(tracks, present + SETTLING, this::openAt, this::cut);
    Consumer<Arrival> usable = opening == null ? this::cut : opening;
    anchor =
        anchored
            ? new Anchor(tracks, from, claim, confidence, usable, sink::landmarkMissing)
            : null;
    Consumer<Arrival> placed = anchor == null ? usable : anchor;
    for (int i = 0; i < tracks.count(); i++) {
      TrackClock clock =
          new TrackClock(
              tracks.get(i),
              claim.start(),
              claim.rtpTime(i),
              duration,
              confidence,
              tracks.count() == 1);
      clocks.add(clock);
      sieves.add(new Sieve(tracks.get(i), claim.info().get(i)));
      replayClocks.add(
          new ReplayClock(
              tracks.get(i),
              Objects.requireNonNullElse(claim.epoch(), Instant.EPOCH),
              claim.start()));
      int track = i;
      assemblers.add(
          new FrameAssembler(
              i,
              tracks.get(i),
              (timestamp, afterLoss, at) -> place(track, timestamp, afterLoss, at),
              arrival -> {
                present = Math.max(present, arrival.frame().time());
                placed.accept(arrival);
              }));
      if (claim.isTitleStart()) {
        assemblers.get(i).startAtTheTitlesStart();
      }
    }
  }

  /** Takes a track's next packet in sequence order. */
  public void packet(int track, RtpPacket received, boolean afterLoss) {
    RtpPacket packet = sieves.get(track).pass(received);
    if (packet == null) {
      lossOwed[track] |= afterLoss && heard[track];
    } else if (!over) {
      boolean skipped = !heard[track] && lossy && claim.skipped(track, packet) > 0;
      heard[track] = true;
      FrameAssembler assembler = assemblers.get(track);
      if (skipped) {
        assembler.suspectStart();
      }
      boolean lost = afterLoss || lossOwed[track] || (skipped && isSurelyLate(track, packet));
      lossOwed[track] = false;
      assembler.accept(replayClocks.get(track).take(packet), lost);
    }
  }

  /** Stamps count where the position was asked for by the clock. */
  private void place(int track, int timestamp, boolean afterLoss, LongConsumer placed) {
    OptionalLong stamped =
        claim.epoch() == null ? OptionalLong.empty() : replayClocks.get(track).ticks(timestamp);
    if (stamped.isEmpty()) {
      clocks.get(track).place(timestamp, afterLoss, present, placed);
    } else if (Bounds.isLongBefore(tracks.get(track).micros(stamped.getAsLong()), claim.asked())) {
      sink.otherFootage();
    } else {
      exact = true;
      confidence.prove();
      placed.accept(stamped.getAsLong());
    }
  }

  /** Whether its times have stopped being the title's, so that they cannot tell its end. */
  public boolean isAdrift() {
    return tracks.spans() != null && !confidence.isPlaced();
  }

  /** Whether a block has begun. */
  public boolean hasOpened() {
    return cutter != null;
  }

  /** Whether the frame to continue from has yet to come. */
  public boolean isSearching() {
    return anchor != null && !anchor.isFound();
  }

  /** Whether a block has all its pictures and waits only for other tracks. */
  public boolean isClosing() {
    return cutter != null && cutter.isClosing();
  }

  /** Whether the media has come within a distance of the title's end. */
  public boolean isWithin(MediaTime distance) {
    return duration != null && Math.max(latest, present) + distance.micros() >= duration.micros();
  }

  /** Closes the last block; it is stored only if its end is known to be {@code whole}. */
  public void finish(boolean whole) {
    if (over) {
      return;
    }
    boolean intact = whole;
    for (FrameAssembler assembler : assemblers) {
      intact &= assembler.finish();
    }
    clocks.forEach(TrackClock::finish);
    if (opening != null) {
      opening.flush();
    }
    end(intact);
  }

  /** Marks the open blocks as broken off. */
  public void abandon() {
    if (!over && cutter != null) {
      cutter.abandon();
    }
    over = true;
  }

  private void end(boolean whole) {
    if (!over && cutter != null) {
      long past = latest + 2 * MediaTime.TOLERANCE.micros();
      cutter.finish(
          new MediaTime(duration == null ? past : Math.max(past, duration.micros())), whole);
    }
    over = true;
  }

  /** Whether a first packet that is past the announced one cannot be the origin's own first. */
  private boolean isSurelyLate(int track, RtpPacket first) {
    int skipped = claim.skipped(track, first);
    Integer rtpTime = claim.rtpTime(track);
    long late = rtpTime == null ? 0 : tracks.get(track).micros(first.timestamp() - rtpTime);
    // So few packets span less than a second: the rtptime then stands for the title's start.
    boolean fromZero = late >= 1_000_000 && !claim.isTitleStart();
    return skipped > ANNOUNCED_EARLY || (late > 0 && !fromZero);
  }

  /**
   * Requests are nudged off round times, so a first frame exactly there is the origin's invention.
   */
  private void openAt(Frame first) {
    if (claim.mayEcho() && claim.isAsked(first.time())) {
      confidence.doubt();
    }
    Landmark start = tracks.keyed() ? first.landmark() : Landmark.at(new MediaTime(first.time()));
    long clipped = anchor == null ? Math.max(first.time(), claim.start().micros()) : first.time();
    begin(start, clipped + SETTLING);
  }

  private BlockCutter begin(Landmark start, long cleanFrom) {
    cutter =
        new BlockCutter(
            tracks,
            start,
            cleanFrom,
            lossy,
            new BlockCutter.Sink() {
              @Override
              public void opened(Footage footage) {
                sink.opened(footage);
              }

              @Override
              public void closed(Footage footage, boolean whole) {
                sink.closed(footage, whole, duration != null && confidence.isPlaced());
              }
            });
    return cutter;
  }

  private void cut(Arrival arrival) {
    Frame frame = arrival.frame();
    if (over) {
      return;
    }
    if (!exact && bounds.isInAHole(frame)) {
      confidence.lose();
    }
    if (duration != null && confidence.isPlaced() && bounds.isOverrun(frame)) {
      if (frame.track() == tracks.lead()) {
        end((exact || latest + Bounds.OVERRUN >= duration.micros()) && !arrival.afterLoss());
        sink.overran();
      }
    } else if (!bounds.isBeyondARecording(frame)) {
      latest = Math.max(latest, frame.time());
      (cutter == null ? beginTheTitle() : cutter).accept(arrival);
    }
  }

  private BlockCutter beginTheTitle() {
    BlockCutter first = begin(Landmark.START, 0);
    if (claim.epoch() != null) {
      first.extendToFirstPicture();
    }
    return first;
  }
}
