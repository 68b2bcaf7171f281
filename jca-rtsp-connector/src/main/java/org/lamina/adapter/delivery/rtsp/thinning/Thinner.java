package org.lamina.adapter.delivery.rtsp.thinning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.delivery.rtsp.congestion.Rates;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.layering.Layering;
import org.lamina.media.time.Landmark;

/**
 * Says of each frame of a viewing whether it is sent. Under a limit it follows a {@link
 * PictureSelection} for each GOP, made from the GOP itself or, while that is still arriving, from
 * the one before. If frames are late all the same, more pictures go, key frames last. Other tracks
 * never do.
 */
public final class Thinner {

  /** Pictures that are later than this go, whatever was planned. */
  private static final double NON_REFERENCE_LATE = 0.75;

  private static final double LATE = 0.9;

  /** After so long without a picture, a key frame that starts on time is sent whatever it takes. */
  private static final long MAX_STILL_MICROS = 2_000_000;

  private static final double ON_TIME = 0.2;

  /** A selection is made anew when the rate has moved by this factor. */
  private static final double MOVED = 1.12;

  /** A stream without key frames is not remembered further. */
  private static final int MAX_GOP_FRAMES = 8192;

  /** The block that a viewing is in. */
  public interface Source {
    /** The frames that have come, from the one that is being asked about. */
    List<Frame> ahead();

    /** Null while more pictures may come. */
    @Nullable Landmark end();

    int layers();
  }

  private final Tracks tracks;
  private final IntPredicate isSetUp;
  private final LayerRates layerRates;
  private final double maxLead;
  private final QualityAdaptation quality;
  private final List<Frame> passed = new ArrayList<>();
  private final int[] seen = new int[FramePriority.values().length];
  private DecodeChain chain;
  private @Nullable GopOutline forecast;
  private @Nullable PictureSelection selection;
  private double plannedRate;
  private long keyTime = Long.MIN_VALUE;
  private long sentKeyTime;
  private int passedLayers;
  private int gopPictures;
  private boolean openGops;
  private boolean refreshes;
  private boolean lastSent = true;
  private boolean inHead;
  private int topLayer;
  private boolean thinned;
  private long sent;
  private double dropped;

  /**
   * @param isSetUp which tracks the viewer takes
   * @param maxLead how many seconds ahead of their time frames may leave
   */
  public Thinner(Tracks tracks, IntPredicate isSetUp, double maxLead) {
    this.maxLead = maxLead;
    quality = new QualityAdaptation(maxLead);
    this.tracks = tracks;
    this.isSetUp = isSetUp;
    layerRates = new LayerRates(Layering.count(tracks));
    chain = new DecodeChain(tracks.get(tracks.lead()));
  }

  public LayerRates layerRates() {
    return layerRates;
  }

  /** Whether the viewer takes a track that can be thinned. */
  public boolean hasPictures() {
    return tracks.keyed() && isSetUp.test(tracks.lead());
  }

  public long sentPictures() {
    return sent;
  }

  /** Those of layers that the rate did not call for are estimated from earlier GOPs. */
  public long droppedPictures() {
    return Math.round(dropped);
  }

  /** Learns the layers' rates from those of a block's GOPs that are all there. */
  public void survey(BlockFrames block, int layers) {
    Landmark end = block.end();
    List<Frame> frames = block.frames();
    for (int i = 0; hasPictures() && i < frames.size(); i++) {
      if (tracks.isEntry(frames.get(i))) {
        outline(List.of(), frames.subList(i, frames.size()), end, layers)
            .ifPresent(gop -> layerRates.observe(gop, layers));
      }
    }
  }

  /**
   * How many layers to ask for. Of an open GOP, only two or all show where layer 1 ends.
   *
   * @param cap the most that the rate can become
   * @param fileRate of the file that the title is read from; 0 if it is none
   */
  public int wantedLayers(double rate, double cap, double fileRate) {
    int reach = hasPictures() ? layerRates.reach(rate) : 1;
    if (fileRate > 0) {
      reach = Math.min(reach, layerRates.reachInFile(cap, fileRate));
    }
    return openGops && reach == Layering.REFERENCE_LAYERS ? Layering.count(tracks) : reach;
  }

  /** The viewing starts anew at a key frame. */
  public void restart() {
    chain = new DecodeChain(tracks.get(tracks.lead()));
    quality.reset();
    passed.clear();
    keyTime = Long.MIN_VALUE;
  }

  /** How many of a block's layers were drawn on since the last call. */
  public int takeLayers(int present) {
    int layers = thinned || !hasPictures() ? Math.min(present, topLayer + 1) : present;
    thinned = false;
    topLayer = 0;
    return layers;
  }

  /**
   * Call once for each frame of the tracks that are set up, in sending order.
   *
   * @param late the seconds by which it would miss its time; negative if it is early
   * @param rate in bytes a second
   * @param thins false to send every frame, and only learn the title's rates
   */
  public boolean keeps(Frame frame, double late, double rate, boolean thins, Source source) {
    if (!tracks.isPicture(frame) || frame.role() == FrameRole.PLAIN) {
      sent += tracks.hasOpaquePictures(frame.track()) ? 1 : 0;
      remember(frame);
      return true;
    }
    if (frame.role() != FrameRole.CONTINUATION) {
      lastSent = picture(frame, late, rate, thins, source);
      sent += lastSent ? 1 : 0;
      dropped += lastSent ? 0 : 1;
      thinned |= !lastSent;
    }
    remember(frame);
    return lastSent;
  }

  private boolean picture(Frame frame, double late, double rate, boolean thins, Source source) {
    FramePriority kind = FramePriority.of(tracks, frame, keyTime);
    boolean first = keyTime == Long.MIN_VALUE;
    if (kind == FramePriority.KEY) {
      enterGop(frame, rate, source);
    }
    if (!Rates.isLimit(rate)) {
      quality.reset();
      selection = null;
      plannedRate = 0;
    } else if (rate > MOVED * plannedRate || MOVED * rate < plannedRate) {
      select(frame, late, rate, source);
    }
    int ordinal = seen[kind.index()]++;
    gopPictures++;
    boolean free = !thins || !Rates.isLimit(rate);
    if (kind == FramePriority.KEY) {
      boolean keep = free || first || refreshes || fitsInTime(frame, late, rate);
      chain.keyFrame(keep);
      sentKeyTime = keep ? keyTime : sentKeyTime;
      return keep;
    }
    boolean leading = kind == FramePriority.LEADING;
    boolean keep = chain.allows(frame, leading) && (free || isWanted(kind, ordinal, late));
    if (keep) {
      inHead |= kind == FramePriority.REFERENCE;
      topLayer =
          Math.max(
              topLayer,
              selection != null
                  ? selection.gop().layer(kind, ordinal)
                  : kind == FramePriority.REFERENCE ? 2 : 3);
    } else {
      chain.dropped(frame, leading);
    }
    return keep;
  }

  /** A key frame that would hold up the audio waits for a later one, unless no chance is better. */
  private boolean fitsInTime(Frame key, double late, double rate) {
    boolean overdue = key.time() - sentKeyTime >= MAX_STILL_MICROS;
    return late + GopOutline.cost(key) / rate <= LATE
        || late <= (overdue ? ON_TIME : 0.5 - maxLead);
  }

  private boolean isWanted(FramePriority kind, int ordinal, double late) {
    PictureSelection plan = selection;
    if (kind == FramePriority.REFERENCE
        && (refreshes
            || (inHead && plan != null && plan.gop().endsOpen() && ordinal < plan.gop().head()))) {
      return true;
    }
    return (plan == null || plan.has(kind, ordinal))
        && late <= (kind == FramePriority.REFERENCE ? LATE : NON_REFERENCE_LATE);
  }

  private void enterGop(Frame key, double rate, Source source) {
    openGops |= key.role() == FrameRole.OPEN_KEY;
    refreshes |= key.role() == FrameRole.REFRESH;
    if (Rates.isLimit(rate) && !passed.isEmpty() && passed.size() < MAX_GOP_FRAMES) {
      forecast = GopOutline.of(tracks, passed, key.time(), passedLayers, openGops);
      layerRates.observe(forecast, passedLayers);
      dropped += forecast.seconds() * layerRates.picturesAbove(passedLayers);
    }
    passed.clear();
    Arrays.fill(seen, 0);
    keyTime = key.time();
    passedLayers = source.layers();
    gopPictures = 0;
    plannedRate = 0;
    inHead = false;
  }

  private void select(Frame frame, double late, double rate, Source source) {
    plannedRate = rate;
    Optional<GopOutline> known =
        keyTime == Long.MIN_VALUE
            ? Optional.empty()
            : outline(passed, source.ahead(), source.end(), source.layers());
    GopOutline gop = known.orElse(forecast);
    if (known.isPresent() && forecast == null) {
      layerRates.observe(known.get(), source.layers());
    }
    List<GopOutline.Step> rest = gop == null ? List.of() : gop.from(gopPictures);
    selection =
        gop == null || rest.isEmpty()
            ? null
            : quality.choose(
                gop,
                new QualityAdaptation.Situation(
                    rest, rest.get(0).due() + late, rate, known.isEmpty()),
                frame.time());
  }

  /** Empty if the GOP's end has not come. */
  private Optional<GopOutline> outline(
      List<Frame> before, List<Frame> ahead, @Nullable Landmark blockEnd, int layers) {
    List<Frame> gop = new ArrayList<>(before);
    for (Frame frame : ahead) {
      if (!gop.isEmpty() && tracks.isEntry(frame)) {
        openGops |= frame.role() == FrameRole.OPEN_KEY;
        refreshes |= frame.role() == FrameRole.REFRESH;
        return Optional.of(GopOutline.of(tracks, gop, frame.time(), layers, openGops));
      }
      if (isSetUp.test(frame.track())) {
        gop.add(frame);
      }
    }
    return Optional.ofNullable(blockEnd)
        .map(end -> GopOutline.of(tracks, gop, end.time().micros(), layers, openGops));
  }

  private void remember(Frame frame) {
    if (keyTime != Long.MIN_VALUE && passed.size() < MAX_GOP_FRAMES) {
      passed.add(frame);
    }
  }
}
