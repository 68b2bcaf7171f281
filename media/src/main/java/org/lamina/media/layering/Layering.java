package org.lamina.media.layering;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lamina.media.block.Block;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.codec.PictureOrder;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.DecodeClock;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;

/**
 * Sorts a whole block's frames into layers, so that layers 0 to k decode to the original pictures
 * for any k.
 *
 * <ul>
 *   <li>0: key frames, and every track but the lead
 *   <li>1: the first half of each GOP's reference pictures, in decode order, and as many more as
 *       {@link PictureOrder} demands
 *   <li>2: the rest of them
 *   <li>3: pictures that those do not need, and the leading pictures of an open GOP
 * </ul>
 *
 * A title whose pictures cannot be read has one layer.
 */
public final class Layering {
  /** With this many layers, a block holds all that the next block's leading pictures refer to. */
  public static final int REFERENCE_LAYERS = 3;

  private static final int TOP = 3;

  /**
   * A frame in a layer.
   *
   * @param ordinal the number of pictures before it in the block, which is the same in every fill
   */
  public record Entry(int ordinal, Frame frame) {}

  private Layering() {}

  /** How many layers a title's blocks have. */
  public static int count(Tracks tracks) {
    return tracks.keyed() ? TOP + 1 : 1;
  }

  /** The entries of each layer, lowest first. */
  public static List<List<Entry>> split(Tracks tracks, BlockFrames whole) {
    List<Frame> frames = inDueOrder(tracks, whole.frames());
    int[] pictureLayers =
        pictureLayers(tracks, frames.stream().filter(tracks::isPicture).toList(), whole);
    List<List<Entry>> layers =
        Stream.<List<Entry>>generate(ArrayList::new).limit(count(tracks)).toList();
    int ordinal = 0;
    for (Frame frame : frames) {
      boolean picture = tracks.isPicture(frame);
      layers.get(picture ? pictureLayers[ordinal] : 0).add(new Entry(ordinal, frame));
      ordinal += picture ? 1 : 0;
    }
    return layers;
  }

  /**
   * How many of a GOP's reference pictures are in layer 1.
   *
   * @param end the next key frame's time
   */
  public static int head(Tracks tracks, List<Frame> gop, long end, boolean endsOpen) {
    int[] layers = gopLayers(tracks, gop, end, endsOpen);
    return (int)
        IntStream.range(0, layers.length)
            .filter(i -> layers[i] == 1 && gop.get(i).role() == FrameRole.REFERENCE)
            .count();
  }

  /** A whole block from the entries of its lowest layers, in which each frame's layer is known. */
  public static BlockFrames merge(Block block, List<List<Entry>> layers) {
    record Placed(Entry entry, int layer) {}
    List<Placed> all = new ArrayList<>();
    for (int layer = 0; layer < layers.size(); layer++) {
      for (Entry entry : layers.get(layer)) {
        all.add(new Placed(entry, layer));
      }
    }
    all.sort(Comparator.comparingInt(placed -> placed.entry.ordinal));
    byte[] layerOfFrame = new byte[all.size()];
    for (int i = 0; i < layerOfFrame.length; i++) {
      layerOfFrame[i] = (byte) all.get(i).layer;
    }
    return new BlockFrames(
        block, all.stream().map(placed -> placed.entry.frame).toList(), layerOfFrame);
  }

  /** Evens out how an origin happened to interleave the tracks; each keeps its own order. */
  private static List<Frame> inDueOrder(Tracks tracks, List<Frame> arrived) {
    record Timed(long due, Frame frame) {}
    DecodeClock clock = new DecodeClock(tracks);
    long[] latest = new long[tracks.count()];
    Arrays.fill(latest, Long.MIN_VALUE);
    List<Timed> timed = new ArrayList<>();
    for (Frame frame : arrived) {
      latest[frame.track()] = Math.max(latest[frame.track()], clock.due(frame));
      clock.passed(frame);
      timed.add(new Timed(latest[frame.track()], frame));
    }
    return timed.stream().sorted(Comparator.comparingLong(Timed::due)).map(Timed::frame).toList();
  }

  private static int[] pictureLayers(Tracks tracks, List<Frame> pictures, BlockFrames whole) {
    int[] layers = new int[pictures.size()];
    if (pictures.stream().anyMatch(picture -> picture.role() == FrameRole.REFRESH)) {
      return layers;
    }
    for (int key = 0, next; key < pictures.size(); key = next) {
      next = key + 1;
      while (next < pictures.size() && !pictures.get(next).role().startsGop()) {
        next++;
      }
      List<Frame> gop = pictures.subList(key, next);
      boolean last = next == pictures.size();
      long end = last ? requireNonNull(whole.end()).time().micros() : pictures.get(next).time();
      boolean endsOpen = last ? whole.endsOpen() : pictures.get(next).role() == FrameRole.OPEN_KEY;
      System.arraycopy(gopLayers(tracks, gop, end, endsOpen), 0, layers, key, gop.size());
    }
    return layers;
  }

  /** The earliest time from which a decoder can step to a key frame at the GOP's end. */
  private static long bridgeFrom(Tracks tracks, List<Frame> gop, long end) {
    OptionalInt longestStep = PictureOrder.longestStep(tracks.get(tracks.lead()));
    if (longestStep.isEmpty()) {
      return Long.MIN_VALUE;
    }
    long shown = gop.stream().filter(picture -> picture.role() != FrameRole.CONTINUATION).count();
    // One frame is kept in hand, for rounding and for the leading pictures that the count may miss.
    return end - (end - gop.get(0).time()) * (longestStep.getAsInt() - 1) / shown;
  }

  private static int[] gopLayers(Tracks tracks, List<Frame> gop, long end, boolean endsOpen) {
    // Layer 1 goes on until its last picture is shown at this time or later.
    long reach = endsOpen ? bridgeFrom(tracks, gop, end) : Long.MIN_VALUE;
    int[] layers = new int[gop.size()];
    long keyTime = gop.get(0).time();
    Predicate<Frame> middle =
        picture -> picture.role() == FrameRole.REFERENCE && picture.time() >= keyTime;
    long head = (gop.stream().skip(1).filter(middle).count() + 1) / 2;
    long reached = keyTime;
    for (int i = 1; i < gop.size(); i++) {
      Frame picture = gop.get(i);
      if (picture.role() == FrameRole.CONTINUATION) {
        layers[i] = layers[i - 1];
      } else if (middle.test(picture)) {
        boolean inHead = head-- > 0 || reached < reach;
        layers[i] = inHead ? 1 : 2;
        reached = inHead ? picture.time() : reached;
      } else {
        layers[i] = TOP;
      }
    }
    return layers;
  }
}
