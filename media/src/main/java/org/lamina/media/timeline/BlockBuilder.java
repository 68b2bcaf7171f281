package org.lamina.media.timeline;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.sdp.Track;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

/** Takes the packets that follow one PLAY, and gives out blocks. Not thread-safe. */
public final class BlockBuilder {
  /** After a seek, clipped frames may be missing from the other tracks for this long. */
  private static final long SETTLING = 100_000;

  /** GStreamer's server announces a sequence number up to this far before its first packet. */
  private static final int ANNOUNCED_EARLY = 2;

  /**
   * A first block this long is worth storing, though an earlier key frame of its slot may turn up.
   */
  public static final MediaTime LONG_GOP = MediaTime.ofMillis(8000);

  /** A key frame that nothing follows for this long stands still, and has not been clipped. */
  private static final long STILL_NANOS = 700_000_000;

  /** Takes the intake's results. */
  public interface Sink {
    /** A block has begun; frames will be added to it. */
    void opened(BlockFrames footage);

    /**
     * A block has stopped growing. It can be stored if both hold.
     *
     * @param whole whether it has every frame between its start and its end
     * @param placed whether its times are surely the title's
     */
    void closed(BlockFrames footage, boolean whole, boolean placed);

    /** The origin has gone on past the title's end. */
    void overran();

    /** The frame to continue from is not where it should be. */
    void landmarkMissing();

    /** The frames say that they were recorded at another time than was asked for. */
    default void otherFootage() {}
  }

  private final Tracks tracks;
  private final PlayClaim claim;
  private final @Nullable MediaTime duration;
  private final boolean lossy;
  private final Sink sink;
  private final PlacementConfidence confidence = new PlacementConfidence();
  private final List<FrameAssembler> assemblers = new ArrayList<>();
  private final List<TrackClock> clocks = new ArrayList<>();
  private final List<TransportStream.Sink> entrances = new ArrayList<>();
  private final List<TrackFilter> sieves = new ArrayList<>();
  private final List<ReplayClock> replayClocks = new ArrayList<>();
  private final FootageBounds bounds;
  private final Landmark from;
  private final TitleEvidence evidence;
  private final StepCheck steps;
  private final FillExtent reach;
  private final boolean[] heard;

  /** For each track, whether a dropped packet had a loss to report. */
  private final boolean[] lossOwed;

  private final @Nullable Anchor anchor;
  private final @Nullable SeekStart opening;
  private @Nullable BlockCutter cutter;
  private boolean over;
  private long heardAt;
  private boolean leadHeard;
  private long present;
  private long latest;

  /**
   * @param from the place that the fill was ordered from; if it has a fingerprint, that frame must
   *     come
   * @param duration null for a source with no end
   * @param lossy whether packets can vanish on the way, as over UDP
   */
  public BlockBuilder(
      Tracks tracks,
      PlayClaim claim,
      Landmark from,
      @Nullable MediaTime duration,
      boolean lossy,
      TitleEvidence evidence,
      Sink sink) {
    this.tracks = tracks;
    this.claim = claim;
    this.from = from;
    this.duration = duration;
    this.lossy = lossy;
    this.evidence = evidence;
    this.sink = sink;
    bounds = new FootageBounds(tracks, duration);
    reach = new FillExtent(tracks);
    heard = new boolean[tracks.count()];
    lossOwed = new boolean[tracks.count()];
    present = claim.start().micros();
    if (!claim.isStated() || (claim.stamps().isGuessed() && !claim.isTitleStart())) {
      confidence.doubt();
    }
    if (claim.source() == PlayClaim.Source.NOW) {
      confidence.lose();
    }
    opening =
        claim.isTitleStart() && !(from.hasFingerprint() && tracks.keyed())
            ? null
            : new SeekStart(tracks, present + SETTLING, this::openAt, this::cut);
    Consumer<ArrivingFrame> usable = opening == null ? this::cut : opening;
    anchor = from.hasFingerprint() ? anchor(usable) : null;
    Consumer<ArrivingFrame> placed = anchor == null ? usable : anchor;
    steps =
        new StepCheck(
            tracks,
            claim.epoch() == null ? claim.start() : null,
            duration,
            evidence,
            confidence,
            arrival -> {
              present = Math.max(present, arrival.frame().time());
              placed.accept(arrival);
            });
    IntStream.range(0, tracks.count()).forEach(this::addTrack);
  }

  private void addTrack(int index) {
    Track track = tracks.get(index);
    clocks.add(new TrackClock(tracks, index, claim, confidence));
    sieves.add(new TrackFilter(track, claim.info().get(index)));
    replayClocks.add(
        new ReplayClock(
            track, Objects.requireNonNullElse(claim.epoch(), Instant.EPOCH), claim.start()));
    var assembler =
        new FrameAssembler(
            index,
            track,
            (timestamp, afterLoss, at) -> place(index, timestamp, afterLoss, at),
            steps);
    if (claim.isTitleStart()) {
      assembler.startAtTheTitlesStart();
    }
    assemblers.add(assembler);
    entrances.add(
        TransportStream.isFormatOf(track) && (duration != null || from.hasFingerprint())
            ? new TransportStream(assembler::accept)::accept
            : assembler::accept);
  }

  private Anchor anchor(Consumer<ArrivingFrame> usable) {
    var listener =
        new Anchor.Listener() {
          @Override
          public void found(long shift) {
            anchored(shift);
          }

          @Override
          public void missing() {
            sink.landmarkMissing();
          }

          @Override
          public void accept(ArrivingFrame arrival) {
            usable.accept(arrival);
          }
        };
    boolean trusted = claim.isTrusted() && evidence.isStartProved();
    return tracks.keyed()
        ? new KeyFrameAnchor(tracks, from, trusted, listener)
        : new LineAnchor(tracks, from, trusted, listener);
  }

  /**
   * A landmark proves no more than was known of it, and a line only tells between which frames it
   * lies. An origin that is wrong about its lead track's position says nothing sure of its other
   * tracks, unless sender reports tie them.
   */
  private void anchored(long shift) {
    boolean exact = tracks.keyed() || TransportStream.isFormatOf(tracks.get(tracks.lead()));
    boolean together =
        tracks.count() == 1
            || claim.stamps().isTied()
            || (shift == 0 && !claim.stamps().isGuessed());
    if (exact && together && evidence.isStartProved()) {
      confidence.prove();
    } else if (shift != 0) {
      confidence.lose();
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
      heardAt = evidence.nanos();
      entrances.get(track).packet(replayClocks.get(track).take(packet), lost);
    }
  }

  /** Stamps count where the position was asked for by the clock. */
  private void place(int track, int timestamp, boolean afterLoss, LongConsumer placed) {
    OptionalLong stamped =
        claim.epoch() == null ? OptionalLong.empty() : replayClocks.get(track).ticks(timestamp);
    Track own = tracks.get(track);
    if (stamped.isEmpty()) {
      long ticks = clocks.get(track).ticks(timestamp, afterLoss, present);
      placed.accept(ticks + own.ticks(holesBefore(own.micros(ticks))));
    } else if (bounds.isOtherFootage(
        own.micros(stamped.getAsLong()), claim.asked(), confidence.isStamped())) {
      sink.otherFootage();
    } else {
      confidence.stamp();
      placed.accept(stamped.getAsLong());
    }
  }

  /** How much of the recording the timestamps have run on over by this time, in microseconds. */
  private long holesBefore(long micros) {
    long skipped = 0;
    for (RecordedSpans.Span hole : evidence.holes()) {
      if (claim.start().isBefore(hole.from())
          && micros + skipped + MediaTime.TOLERANCE.micros() >= hole.from().micros()) {
        skipped += hole.to().minus(hole.from()).micros();
      }
    }
    return skipped;
  }

  /** Call a few times a second, so that no frame waits long for the next. */
  public void tick() {
    if (!over) {
      steps.tick();
    }
    if (!over
        && opening != null
        && opening.isWaiting()
        && evidence.nanos() - heardAt > STILL_NANOS) {
      opening.open();
    }
  }

  /**
   * The origin sends no more for now: the frames that wait for a later one are judged without it.
   */
  public void settle() {
    if (!over) {
      steps.finish();
    }
    if (!over && opening != null) {
      opening.finish();
    }
  }

  /** Whether its times are the title's, as far as one session can tell. */
  public boolean isPlaced() {
    return confidence.isPlaced();
  }

  /** Whether its frames say when they were recorded. */
  public boolean isStamped() {
    return confidence.isStamped();
  }

  public FillExtent reach() {
    return reach;
  }

  /** The latest time that has come, in microseconds, whether or not a block has begun. */
  public long present() {
    return reach.isEmpty() ? present : reach.front();
  }

  /** How long before a landmark a session must start for the landmark to be looked for. */
  public static MediaTime leadIn(Tracks tracks) {
    return new MediaTime(
        250_000 + (tracks.get(tracks.lead()).isAudio() ? LineFingerprints.SOUND : 0));
  }

  /** What {@link Sink#otherFootage} means to a viewer. */
  public static Refusal otherTime() {
    return new Refusal(
        Refusal.Kind.OUT_OF_RANGE, "the origin sends footage of another time than was asked for");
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

  /** Closes the last block; it is stored only if its end is known to be {@code whole}. */
  public void finish(boolean whole) {
    boolean intact = drain() && whole;
    end(intact);
  }

  /** Closes the last block where the recording goes on after a gap. */
  public void finishAt(Landmark next, boolean whole) {
    boolean intact = drain() && whole;
    if (!over && cutter != null) {
      cutter.finish(next, BlockFrames.State.COMPLETE, intact);
    }
    over = true;
  }

  /** Says whether every track's last frame has come whole. */
  private boolean drain() {
    boolean intact = true;
    for (FrameAssembler assembler : assemblers) {
      intact &= over || assembler.finish();
    }
    settle();
    return intact;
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
          Landmark.at(new MediaTime(duration == null ? past : Math.max(past, duration.micros()))),
          BlockFrames.State.LAST,
          whole);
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
              public void opened(BlockFrames footage) {
                sink.opened(footage);
              }

              @Override
              public void closed(BlockFrames footage, boolean whole) {
                sink.closed(
                    footage,
                    whole && (!footage.start().equals(start) || hasItsStart(footage)),
                    duration != null && confidence.isPlaced());
              }
            });
    return cutter;
  }

  /** A seek may land after the first key frame of a slot, which is where its block starts. */
  private boolean hasItsStart(BlockFrames first) {
    Landmark end = first.end();
    return opening == null
        || (opening.isWhole()
            && end != null
            && ((from.hasFingerprint() && first.start().matches(from))
                || (anchor == null && !end.time().isBefore(first.start().time().plus(LONG_GOP)))));
  }

  private void cut(ArrivingFrame arrival) {
    Frame frame = arrival.frame();
    if (over) {
      return;
    }
    if (frame.track() == tracks.lead() && !leadHeard) {
      leadHeard = true;
      if (claim.stamps().isGuessed() && lossy && (arrival.afterLoss() || !tracks.isEntry(frame))) {
        confidence.doubt();
      }
    }
    reach.add(frame);
    if (duration != null && confidence.isPlaced() && bounds.isOverrun(frame)) {
      if (frame.track() == tracks.lead()) {
        end(!arrival.afterLoss());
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
