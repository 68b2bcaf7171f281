package org.lamina.media.timeline;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.Refusal;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.rtp.RtpPacket;
import org.lamina.media.sdp.Track;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

/**
 * Takes the packets that follow one PLAY at an origin, and gives out blocks. Each track's frames
 * pass from a {@link TrackReceiver} through the {@link LeapDetector}, the {@link
 * ShortLeapDetector}, a {@link LandmarkSearch}, the {@link SeekStart} and the {@link
 * HoleCorrection} to the {@link BlockCutter}. Not thread-safe.
 */
public final class BlockBuilder {
  /** After a seek, an origin may have clipped or left out other tracks' frames for this long. */
  private static final long CLIPPED_MICROS = 100_000;

  /**
   * A first block this long is worth storing, though an earlier key frame of its slot may turn up.
   */
  public static final MediaTime LONG_GOP = MediaTime.ofMillis(8000);

  /** A key frame that nothing follows for this long stands still, and has not been clipped. */
  private static final long STILL_PICTURE_NANOS = 700_000_000;

  /** Takes the blocks, and the reasons for which no more may come. */
  public interface Sink {
    /** A block has begun; frames will be added to it. */
    void opened(BlockFrames block);

    /**
     * A block has stopped growing. It can be stored if both hold.
     *
     * @param whole whether it has every frame between its start and its end
     * @param placed whether its times are surely the title's
     */
    void closed(BlockFrames block, boolean whole, boolean placed);

    /**
     * The origin has gone on past the title's end. Nothing more is taken; {@link #finish} is due.
     */
    void overran();

    /** The frame to continue from is not where it should be. */
    void landmarkMissing();

    /** The frames say that they were recorded at another time than was asked for. */
    default void otherFootage() {}

    /** The frames from this time on are later by a hole that the builder was told of. */
    default void corrected(MediaTime from) {}
  }

  private final Tracks tracks;
  private final PlayClaim claim;
  private final @Nullable MediaTime duration;
  private final boolean lossy;
  private final Sink sink;
  private final PlacementConfidence confidence = new PlacementConfidence();
  private final List<TrackReceiver> receivers;
  private final TitleBounds bounds;
  private final Landmark from;
  private final TitleEvidence evidence;
  private final LeapDetector leaps;
  private final ShortLeapDetector shortLeaps;
  private final HoleCorrection correction;
  private final FillExtent extent;

  private final @Nullable LandmarkSearch search;
  private final @Nullable SeekStart seekStart;
  private @Nullable BlockCutter cutter;
  private boolean over;

  /** Once the origin has gone past the title's end: whether nothing was lost just before. */
  private @Nullable Boolean overranWhole;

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
    bounds = new TitleBounds(tracks, duration);
    extent = new FillExtent(tracks);
    correction = new HoleCorrection(tracks, sink::corrected);
    present = claim.start().micros();
    if (!claim.isStated() || (claim.basis().isGuessed() && !claim.isTitleStart())) {
      confidence.doubt();
    }
    if (claim.confirmation() == PlayClaim.Confirmation.NOW) {
      confidence.lose();
    }
    seekStart =
        claim.isTitleStart() && !(from.hasFingerprint() && tracks.keyed())
            ? null
            : new SeekStart(tracks, present + CLIPPED_MICROS, this::openAt, this::cut);
    Consumer<ArrivingFrame> usable = seekStart == null ? this::cut : seekStart;
    search = from.hasFingerprint() ? searchFor(usable) : null;
    Consumer<ArrivingFrame> placed = search == null ? usable : search;
    shortLeaps = new ShortLeapDetector(tracks, evidence, placed);
    // What has no end is only relayed, so nothing is gained by holding its frames.
    Consumer<ArrivingFrame> steady = duration == null ? placed : shortLeaps;
    leaps =
        new LeapDetector(
            tracks,
            claim.epoch() == null ? claim.start() : null,
            duration,
            evidence,
            confidence,
            shortLeaps::explain,
            arrival -> {
              present = Math.max(present, arrival.frame().time());
              steady.accept(arrival);
            });
    receivers = IntStream.range(0, tracks.count()).mapToObj(this::receiver).toList();
  }

  /** A live transport stream is only relayed, so its frames need not be the same in every fill. */
  private TrackReceiver receiver(int index) {
    Track track = tracks.get(index);
    var clock =
        new TrackClock(
            tracks, index, claim, confidence, evidence, bounds, () -> present, sink::otherFootage);
    boolean reframed =
        TransportStreamFramer.isFormatOf(track) && (duration != null || from.hasFingerprint());
    return new TrackReceiver(index, track, claim, lossy, reframed, clock, leaps);
  }

  private LandmarkSearch searchFor(Consumer<ArrivingFrame> usable) {
    var listener = new LandmarkSearch.Listener(this::landmarkFound, sink::landmarkMissing, usable);
    boolean trusted = claim.isTrusted() && evidence.isStartProved();
    return tracks.keyed()
        ? new KeyFrameSearch(tracks, from, trusted, listener)
        : new GridLineSearch(tracks, from, trusted, listener);
  }

  /**
   * Finding the landmark proves the frames' times only if the landmark's own time was proved, and a
   * line of the grid only tells between which frames it lies. An origin that is wrong about its
   * lead track's position says nothing sure of its other tracks, unless sender reports tie them.
   */
  private void landmarkFound(long shift) {
    boolean exact = tracks.keyed() || TransportStreamFramer.isFormatOf(tracks.get(tracks.lead()));
    boolean together =
        tracks.count() == 1 || claim.basis().isTied() || (shift == 0 && !claim.basis().isGuessed());
    if (exact && together && evidence.isStartProved()) {
      confidence.prove();
    } else if (shift != 0) {
      confidence.lose();
    }
  }

  /** Takes a track's next packet in sequence order. */
  public void packet(int track, RtpPacket packet, boolean afterLoss) {
    if (!over && receivers.get(track).accept(packet, afterLoss)) {
      heardAt = evidence.nanos();
    }
  }

  /** Call a few times a second, so that no frame waits long for the next. */
  public void tick() {
    if (!over) {
      leaps.tick();
      shortLeaps.tick();
    }
    if (!over
        && seekStart != null
        && seekStart.isWaiting()
        && evidence.nanos() - heardAt > STILL_PICTURE_NANOS) {
      seekStart.open();
    }
  }

  /**
   * The origin sends no more for now: the frames that wait for a later one are judged without it.
   */
  public void settle() {
    if (!over) {
      leaps.finish();
      shortLeaps.finish();
    }
    if (!over && seekStart != null) {
      seekStart.finish();
    }
  }

  /** The timestamps have run on through a hole of this length. */
  public void passHole(MediaTime length) {
    correction.add(length);
  }

  /** Whether the frames' times are the title's, as far as one session can tell. */
  public boolean isPlaced() {
    return confidence.isPlaced();
  }

  /** Whether the frames say when they were recorded. */
  public boolean isStamped() {
    return confidence.isStamped();
  }

  public FillExtent extent() {
    return extent;
  }

  /** The latest time that has come, in microseconds, whether or not a block has begun. */
  public long present() {
    return extent.isEmpty() ? present : extent.front();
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
    return search != null && !search.isFound();
  }

  /** Whether a block has all its pictures and waits only for other tracks. */
  public boolean isClosing() {
    return cutter != null && cutter.isClosing();
  }

  /** Closes the last block; it is stored only if its end is known to be {@code whole}. */
  public void finish(boolean whole) {
    boolean drained = overranWhole == null && drain() && whole;
    end(overranWhole == null ? drained : overranWhole);
  }

  /** Closes the last block where the recording goes on after a gap. */
  public void finishAt(Landmark next, boolean whole) {
    end(next, BlockFrames.State.COMPLETE, drain() && whole);
  }

  /** Says whether every track's last frame has come whole. */
  private boolean drain() {
    boolean intact = true;
    for (TrackReceiver receiver : receivers) {
      intact &= over || receiver.finish();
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
    long past = latest + BlockCutter.GUARD;
    var end = new MediaTime(duration == null ? past : Math.max(past, duration.micros()));
    end(Landmark.at(end), BlockFrames.State.LAST, whole);
  }

  private void end(Landmark at, BlockFrames.State state, boolean whole) {
    if (!over && cutter != null) {
      cutter.finish(at, state, whole);
    }
    over = true;
  }

  /**
   * Fills ask for positions just off round times, so a first frame at exactly the requested time
   * shows that the origin has only echoed the request.
   */
  private void openAt(Frame first) {
    if (claim.mayEcho() && claim.isAsked(first.time())) {
      confidence.doubt();
    }
    Landmark start = tracks.keyed() ? first.landmark() : Landmark.at(new MediaTime(first.time()));
    long clipped = search == null ? Math.max(first.time(), claim.start().micros()) : first.time();
    begin(start, clipped + CLIPPED_MICROS);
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
              public void opened(BlockFrames block) {
                sink.opened(block);
              }

              @Override
              public void closed(BlockFrames block, boolean whole) {
                sink.closed(
                    block,
                    whole && (!block.start().equals(start) || hasItsStart(block)),
                    duration != null && confidence.isPlaced());
              }
            });
    return cutter;
  }

  /** A seek may land after the first key frame of a slot, which is where its block starts. */
  private boolean hasItsStart(BlockFrames first) {
    Landmark end = first.end();
    return seekStart == null
        || (seekStart.isWhole()
            && end != null
            && ((from.hasFingerprint() && first.start().matches(from))
                || (search == null && !end.time().isBefore(first.start().time().plus(LONG_GOP)))));
  }

  private void cut(ArrivingFrame uncorrected) {
    if (over || overranWhole != null) {
      return;
    }
    ArrivingFrame arrival = correction.apply(uncorrected);
    Frame frame = arrival.frame();
    if (frame.track() == tracks.lead() && !leadHeard) {
      leadHeard = true;
      if (claim.basis().isGuessed() && lossy && (arrival.afterLoss() || !tracks.isEntry(frame))) {
        confidence.doubt();
      }
    }
    extent.add(frame);
    if (duration != null && confidence.isPlaced() && bounds.isOverrun(frame)) {
      if (frame.track() == tracks.lead()) {
        overranWhole = !arrival.afterLoss();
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
