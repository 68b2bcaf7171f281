package org.lamina.media.hls;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.layering.Layering;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

/** What consecutive blocks hold for one rendition at one moment. Only the last may be growing. */
final class Footage {
  /**
   * Sound is cut this long before a picture. A block has the sound of twice as long before its
   * start, and sound often has just the time of a picture.
   */
  static final long SOUND_LEAD = MediaTime.TOLERANCE.micros();

  /** A block that starts this shortly before a line is the cut, so that no other need be read. */
  private static final long NEAR_LINE = 100_000;

  /** Within so many anchors of an open key frame, encoders let go of the GOP before it. */
  private static final int MARKING_ANCHORS = 3;

  /**
   * A picture, or the packets of one timestamp on another track.
   *
   * @param block its index among the blocks
   * @param layer -1 unless its block tells
   * @param anchor whether it is shown after all that comes before it and thinning to three layers
   *     keeps it, so that a cut can fall before it
   * @param openKey its key frame, if it is one of the first reference pictures of an open GOP
   */
  record Unit(
      List<Frame> frames,
      int block,
      int layer,
      boolean key,
      boolean anchor,
      @Nullable Frame openKey) {
    Frame first() {
      return frames.get(0);
    }

    long time() {
      return first().time();
    }

    long ticks() {
      return first().ticks();
    }

    Fragment.Picture timed(long decodeTicks, long shownTicks, long duration) {
      return new Fragment.Picture(frames, openKey, decodeTicks, shownTicks, duration);
    }
  }

  /** What a cut has fallen on. */
  enum On {
    KEY,
    ANCHOR,
    LINE
  }

  /** A cut's place: before the unit at an index of {@link #paced()}, and at a time for the rest. */
  record Place(int index, long time, On on) {}

  private final Tracks tracks;
  private final List<BlockFrames> blocks;
  private final BlockFrames.State state;
  private final @Nullable Landmark end;
  private final List<Unit> pictures = new ArrayList<>();
  private final List<Unit> others = new ArrayList<>();
  private final List<Unit> paced;

  Footage(Tracks tracks, Rendition rendition, List<BlockFrames> blocks) {
    this.tracks = tracks;
    this.blocks = blocks;
    BlockFrames last = blocks.get(blocks.size() - 1);
    state = last.state();
    end = state == BlockFrames.State.BROKEN ? null : last.end();
    paced =
        rendition.hasPictures()
            ? pictures
            : rendition.kind() == Rendition.Kind.TEXT ? List.of() : others;
    for (int block = 0; block < blocks.size(); block++) {
      read(block, rendition);
    }
  }

  /** The pictures in decode order, or the sound if the rendition has none. */
  List<Unit> paced() {
    return paced;
  }

  /** The sound or the text. */
  List<Unit> others() {
    return others;
  }

  /** Whether nothing more will come of a block. */
  boolean isClosed(int block) {
    return block < blocks.size() - 1 || state == BlockFrames.State.COMPLETE || isLast();
  }

  boolean isLast() {
    return state == BlockFrames.State.LAST;
  }

  /** Null until all of the block's pictures have come. */
  @Nullable Landmark endOf(int block) {
    return block == blocks.size() - 1 ? end : blocks.get(block).end();
  }

  int lastBlock() {
    return blocks.size() - 1;
  }

  /** Null until enough has come to tell. */
  @Nullable Place locate(Cut cut) {
    if (cut.equals(Cut.START)) {
      return new Place(0, Long.MIN_VALUE / 2, On.KEY);
    }
    for (int block = 0; block <= blocks.size(); block++) {
      Landmark edge = block < blocks.size() ? blocks.get(block).start() : isLast() ? null : end;
      long time = edge == null ? 0 : edge.time().micros();
      if (time > 0 && cut.reaches(time) && time > cut.latest() - NEAR_LINE) {
        return new Place(firstOf(block), time, On.KEY);
      }
    }
    int after = 0;
    while (after < paced.size()
        && !(paced.get(after).anchor && paced.get(after).time() > cut.latest())) {
      after++;
    }
    if (after == paced.size()
        && !isLast()
        && (end == null || end.time().micros() <= cut.latest())) {
      return null;
    }
    int best = best(cut);
    return best < 0
        ? new Place(after, cut.time().micros(), On.LINE)
        : new Place(best, paced.get(best).time(), paced.get(best).key ? On.KEY : On.ANCHOR);
  }

  /** The index before which a cut that cannot be located yet is sure not to fall. */
  int sureBefore(Cut cut) {
    int best = best(cut);
    return best >= 0 ? best : paced.size() - 1;
  }

  /** The index of the first anchor from an index on, or the number of units. */
  int nextAnchor(int from) {
    int index = Math.min(from, paced.size());
    while (index < paced.size() && !paced.get(index).anchor) {
      index++;
    }
    return index;
  }

  /** The index of the key frame at or before an index; -1 if there is none. */
  int keyAtOrBefore(int from) {
    int index = Math.min(from, paced.size() - 1);
    while (index >= 0 && !paced.get(index).key) {
      index--;
    }
    return index;
  }

  /**
   * For each picture, whether it is in so many of the lowest layers. Of a GOP that is still
   * growing, layer 1 is not known and counts as empty.
   *
   * @param held how many layers each block has
   */
  boolean[] within(int layers, List<Integer> held) {
    boolean[] kept = new boolean[pictures.size()];
    for (int key = 0, next; key < kept.length; key = next) {
      next = key + 1;
      while (next < kept.length && !pictures.get(next).key) {
        next++;
      }
      Unit first = pictures.get(key);
      boolean all = held.get(first.block) <= layers || first.first().role() == FrameRole.REFRESH;
      int head = all || first.layer >= 0 || layers == 1 ? 0 : layers == 2 ? head(key, next) : next;
      for (int i = key; i < next; i++) {
        Unit picture = pictures.get(i);
        boolean middle =
            picture.first().role() == FrameRole.REFERENCE && picture.time() >= first.time();
        kept[i] =
            all
                || (picture.layer >= 0
                    ? picture.layer < layers
                    : picture.key || (middle && head-- > 0));
      }
    }
    return kept;
  }

  /**
   * Before an open key frame, where layer 1 ends depends on the number of all the GOP's pictures.
   */
  boolean hidesLayerOne() {
    return pictures.stream()
        .anyMatch(
            picture ->
                picture.layer < 0
                    && blocks.get(picture.block).maxLayers() == Layering.REFERENCE_LAYERS
                    && (blocks.get(picture.block).endsOpen()
                        || picture.first().role() == FrameRole.OPEN_KEY));
  }

  private int head(int key, int next) {
    int block = pictures.get(key).block;
    boolean inside = next < pictures.size() && pictures.get(next).block == block;
    Landmark until = inside ? pictures.get(next).first().landmark() : endOf(block);
    boolean endsOpen =
        inside
            ? pictures.get(next).first().role() == FrameRole.OPEN_KEY
            : blocks.get(block).endsOpen();
    List<Frame> gop =
        pictures.subList(key, next).stream().flatMap(picture -> picture.frames.stream()).toList();
    return until == null ? 0 : Layering.head(tracks, gop, until.time().micros(), endsOpen);
  }

  /** The last key frame within a cut's reach, else the last anchor there, else -1. */
  private int best(Cut cut) {
    int best = -1;
    for (int i = 0; i < paced.size(); i++) {
      Unit unit = paced.get(i);
      if (unit.anchor
          && cut.reaches(unit.time())
          && (unit.key || best < 0 || !paced.get(best).key)) {
        best = i;
      }
    }
    return best;
  }

  private int firstOf(int block) {
    int index = 0;
    while (index < paced.size() && paced.get(index).block < block) {
      index++;
    }
    return index;
  }

  /** Sound near a block's edge is in both blocks, and is taken from one. */
  private void read(int block, Rendition rendition) {
    BlockFrames frames = blocks.get(block);
    Landmark until = block == lastBlock() && isLast() ? null : endOf(block);
    long from = block == 0 ? Long.MIN_VALUE : frames.start().time().micros() - SOUND_LEAD;
    long to = until == null ? Long.MAX_VALUE : until.time().micros() - SOUND_LEAD;
    long highest = Long.MIN_VALUE;
    Frame gopKey = null;
    int anchors = 0;
    for (int i = 0, size = frames.size(); i < size; i++) {
      Frame frame = frames.frame(i);
      if (frame.track() == rendition.track() && frame.time() >= from && frame.time() < to) {
        add(others, new Unit(List.of(frame), block, 0, true, true, null));
      } else if (rendition.hasPictures() && tracks.isPicture(frame)) {
        boolean key = frame.role().startsGop();
        boolean anchor = key || (frame.role() == FrameRole.REFERENCE && frame.time() > highest);
        highest = anchor ? frame.time() : highest;
        gopKey = key ? frame : gopKey;
        anchors = key ? 0 : anchors + (anchor ? 1 : 0);
        boolean marks =
            gopKey != null
                && gopKey.role() == FrameRole.OPEN_KEY
                && anchors <= MARKING_ANCHORS
                && frame.role() != FrameRole.DISPOSABLE;
        add(
            pictures,
            new Unit(List.of(frame), block, frames.layerOf(i), key, anchor, marks ? gopKey : null));
      }
    }
  }

  private static void add(List<Unit> units, Unit next) {
    Unit last = units.isEmpty() ? null : units.get(units.size() - 1);
    if (last == null
        || (last.ticks() != next.ticks() && next.first().role() != FrameRole.CONTINUATION)) {
      units.add(next);
      return;
    }
    List<Frame> joined = new ArrayList<>(last.frames);
    joined.add(next.first());
    units.set(
        units.size() - 1,
        new Unit(joined, last.block, last.layer, last.key, last.anchor, last.openKey));
  }
}
