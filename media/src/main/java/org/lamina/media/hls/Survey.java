package org.lamina.media.hls;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.Refusal;
import org.lamina.media.block.Block;
import org.lamina.media.block.BlockOutline;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.layering.Layering;
import org.lamina.media.sdp.RecordedSpans.Span;
import org.lamina.media.segment.LayeredBlock;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;
import org.lamina.media.time.SlotGrid;

/**
 * What a viewing's playlists are made from, as far as it is known when the viewing starts.
 *
 * @param keyFrameRate that of layer 0, in bit/s
 * @param step the microseconds from one cut to the next, where no block is known
 */
public record Survey(Presentation presentation, Ladder ladder, long keyFrameRate, long step) {
  /** A longer GOP that is not known is cut, or each segment of a miss would take that long. */
  public static final long MAX_STEP = 12_000_000;

  private static final long STEP_INSIDE_GOPS = 4_000_000;
  private static final long MIN_STEP = 1_800_000;

  /** By so many bytes, a small frame's index entry and RTP header exceed its entry in MP4. */
  private static final int STORED_OVERHEAD = 30;

  /**
   * Takes stock.
   *
   * @param first what has come of the title's first block; null only if some are known
   */
  public static Survey of(Tracks tracks, KnownBlocks blocks, @Nullable BlockFrames first)
      throws Refusal {
    List<Block> known = blocks.cached();
    Landmark end = first == null ? null : first.end();
    List<Frame> frames = first == null ? List.of() : first.frames();
    var presentation = Presentation.of(tracks, frames);
    List<Block> measured = known;
    double unsent = 0;
    long gop =
        known.stream()
            .filter(block -> !block.last() && block.start().time().micros() > 0)
            .mapToLong(block -> block.end().time().minus(block.start().time()).micros())
            .filter(length -> length >= MIN_STEP)
            .min()
            .orElse(0);
    if (first != null) {
      Block block = outline(tracks, first.start(), frames, end);
      long begins =
          frames.stream()
              .filter(tracks::isEntry)
              .mapToLong(Frame::time)
              .findFirst()
              .orElse(block.start().time().micros());
      long length = Math.max(1000, block.end().time().micros() - begins);
      measured = known.isEmpty() ? List.of(block) : known;
      unsent =
          1e6 * frames.stream().mapToLong(frame -> unsentBytes(presentation, frame)).sum() / length;
      gop = gop > 0 || end == null ? gop : length * ((MIN_STEP + length - 1) / length);
    }
    boolean whole = gop > 0 && gop <= MAX_STEP;
    boolean allKnown = KnownBlocks.areAll(known) || !blocks.outlined().isEmpty();
    if (!blocks.outlined().isEmpty() && presentation.video() != null) {
      measured = inLayers(blocks.outlined(), measured);
      unsent = 0;
    }
    int layers = Layering.count(tracks);
    int fewest =
        presentation.video() == null ? layers : whole || allKnown ? 1 : Layering.REFERENCE_LAYERS;
    return new Survey(
        presentation,
        Ladder.of(measured, unsent, layers, fewest),
        Ladder.of(measured, unsent, 1, 1).top().peak(),
        !tracks.keyed() ? SlotGrid.STEP.micros() : whole ? gop : STEP_INSIDE_GOPS);
  }

  /**
   * The segments of a title that has an end.
   *
   * @param first as for {@link #of}
   */
  public SegmentPlan plan(MediaTime duration, KnownBlocks blocks, @Nullable BlockFrames first) {
    if (!blocks.outlined().isEmpty()) {
      return SegmentPlan.of(
          duration,
          null,
          blocks.outlined().stream().map(block -> new Span(block.start(), block.end())).toList(),
          step);
    }
    List<Block> known = blocks.cached();
    List<Span> spans = new ArrayList<>();
    Landmark end = first == null ? null : first.end();
    if (first != null
        && end != null
        && (known.isEmpty() || known.get(0).start().time().micros() > 0)) {
      spans.add(
          new Span(
              MediaTime.ZERO, first.state() == BlockFrames.State.LAST ? duration : end.time()));
    }
    known.forEach(
        block ->
            spans.add(
                new Span(block.start().time(), block.last() ? duration : block.end().time())));
    return SegmentPlan.of(duration, presentation.tracks().spans(), spans, step);
  }

  /** What a frame of layer 0 takes in its segment file, and not in a variant. */
  private static int unsentBytes(Presentation presentation, Frame frame) {
    if (presentation.video() != null && presentation.tracks().isPicture(frame)) {
      return 0;
    }
    return STORED_OVERHEAD + (presentation.sendsByDefault(frame.track()) ? 0 : frame.length());
  }

  /** Divides the pictures above layer 0 as some blocks do. */
  private static List<Block> inLayers(List<BlockOutline> outlined, List<Block> sample) {
    Block model = sample.get(0);
    long[] sums =
        IntStream.range(1, model.layers())
            .mapToLong(layer -> 1 + sample.stream().mapToLong(block -> block.bytes(layer)).sum())
            .toArray();
    double all = (double) LongStream.of(sums).sum();
    return outlined.stream()
        .map(
            block ->
                new Block(
                    model.id(),
                    Landmark.at(block.start()),
                    Landmark.at(block.end()),
                    false,
                    LongStream.concat(
                            LongStream.of(block.baseBytes()),
                            LongStream.of(sums)
                                .map(sum -> Math.round(sum / all * block.otherBytes())))
                        .boxed()
                        .toList()))
        .toList();
  }

  /** The sizes that some frames have as a block; with no end, they reach to the latest. */
  private static Block outline(
      Tracks tracks, Landmark start, List<Frame> frames, @Nullable Landmark end) {
    long begins = frames.stream().mapToLong(Frame::time).min().orElse(0);
    var copy =
        new BlockFrames(
            begins > start.time().micros() ? Landmark.at(new MediaTime(begins)) : start);
    frames.forEach(copy::add);
    copy.endAt(
        end != null
            ? end
            : Landmark.at(new MediaTime(frames.stream().mapToLong(Frame::time).max().orElse(0))));
    return LayeredBlock.of(new UUID(0, 0), tracks, copy).block();
  }
}
