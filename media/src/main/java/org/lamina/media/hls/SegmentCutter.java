package org.lamina.media.hls;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.hls.Footage.On;
import org.lamina.media.hls.Footage.Place;
import org.lamina.media.hls.Footage.Unit;
import org.lamina.media.hls.Fragment.Picture;
import org.lamina.media.layering.Layering;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.sdp.Track;
import org.lamina.media.time.Landmark;
import org.lamina.media.time.MediaTime;

/**
 * Finds a segment's fragments in its blocks. While those grow it is asked again, and its answers
 * only get longer: a fragment is the same whenever its frames came.
 */
public final class SegmentCutter {
  private static final long FRAGMENT_MICROS = 500_000;

  /** How long a last picture lasts if nothing tells. */
  private static final long LAST_PICTURE_MICROS = 40_000;

  private static final long PAUSE_MICROS = 2000;

  /** What it takes to go on. */
  public enum Need {
    NOTHING,
    /** More of the last block. */
    FRAMES,
    NEXT_BLOCK,
    /**
     * All reference layers, because a cut is inside a GOP: the segment's own layers could leave it
     * with no picture. Such a segment is made as if its name had those layers.
     */
    MORE_LAYERS,
    /**
     * Blocks with all layers, since those of a fill with three do not tell which pictures are in
     * two.
     */
    WHOLE_BLOCKS
  }

  /** The fragments that are settled, from the first on. */
  public record Progress(List<Fragment> fragments, Need need) {}

  private final Tracks tracks;
  private final Track clock;
  private final SegmentName name;
  private final Rendition rendition;
  private final Footage footage;
  private final List<Unit> units;
  private final boolean[] kept;

  private SegmentCutter(
      Tracks tracks, SegmentName name, List<BlockFrames> blocks, List<Integer> layers) {
    this.tracks = tracks;
    this.name = name;
    clock = tracks.get(tracks.lead());
    rendition = name.rendition();
    footage = new Footage(tracks, rendition, blocks);
    units = footage.paced();
    kept = footage.within(rendition.layers(), layers);
  }

  /**
   * Cuts what has come so far.
   *
   * @param blocks consecutive, from the one that has the segment's first line
   * @param layers how many each of them has; no fewer than the segment's
   */
  public static Progress cut(
      Tracks tracks, SegmentName name, List<BlockFrames> blocks, List<Integer> layers) {
    return new SegmentCutter(tracks, name, blocks, layers).cut();
  }

  private Progress cut() {
    Place start = footage.locate(name.from());
    if (start == null) {
      return unfinished(List.of());
    }
    if (rendition.kind() == Rendition.Kind.KEY_FRAMES) {
      return keyFrame(start);
    }
    Place end = footage.locate(name.to());
    if (rendition.hasPictures() && rendition.layers() < Layering.REFERENCE_LAYERS) {
      if (!name.literal()
          && (isInsideGop(start, name.from()) || (end != null && isInsideGop(end, name.to())))) {
        return new Progress(List.of(), Need.MORE_LAYERS);
      }
      if (end == null || (end.on() != On.KEY && footage.endOf(blockBefore(end)) == null)) {
        return unfinished(List.of());
      }
      if (rendition.layers() == 2 && footage.hidesLayerOne()) {
        return new Progress(List.of(), Need.WHOLE_BLOCKS);
      }
    }
    List<Place> edges = edges(start, end);
    List<Fragment> fragments = new ArrayList<>();
    for (int i = 1; i < edges.size(); i++) {
      Fragment next = between(edges.get(i - 1), edges.get(i), i == 1);
      if (next == null) {
        return new Progress(fragments, Need.FRAMES);
      }
      fragments.add(next);
    }
    return end == null ? unfinished(fragments) : new Progress(fragments, Need.NOTHING);
  }

  private Progress unfinished(List<Fragment> fragments) {
    return new Progress(
        fragments, footage.isClosed(footage.lastBlock()) ? Need.NEXT_BLOCK : Need.FRAMES);
  }

  private static boolean isInsideGop(Place place, Cut cut) {
    return place.on() != On.KEY && cut.reach() > 0;
  }

  /** The last key frame at or before the segment's start. */
  private Progress keyFrame(Place start) {
    if (start.index() == units.size() && start.on() == On.KEY && !footage.isLast()) {
      return unfinished(List.of());
    }
    boolean before = start.on() == On.LINE && name.from().reach() > 0;
    int index = footage.keyAtOrBefore(start.index() - (before ? 1 : 0));
    if (index < 0) {
      return new Progress(List.of(), Need.NOTHING);
    }
    Unit key = units.get(index);
    if (footage.nextAnchor(index + 1) == units.size() && footage.endOf(key.block()) == null) {
      return unfinished(List.of());
    }
    long from = isInsideGop(start, name.from()) ? name.from().time().micros() : key.time();
    long to = name.to().reach() == 0 ? from + LAST_PICTURE_MICROS : name.to().time().micros();
    long ticks = clock.ticks(from);
    var picture = key.timed(ticks, ticks, Math.max(1, clock.ticks(to) - ticks));
    return new Progress(
        List.of(new Fragment(key.block(), from, to, List.of(picture), 0, List.of(), null)),
        Need.NOTHING);
  }

  /** Where the fragments begin, and where the last ends, as far as that is sure. */
  private List<Place> edges(Place start, @Nullable Place end) {
    List<Place> edges = new ArrayList<>(List.of(start));
    int limit = end == null ? footage.sureBefore(name.to()) : end.index() - 1;
    for (int i = start.index() + 1, first = start.index(); i <= limit; i++) {
      Unit unit = units.get(i);
      boolean due =
          unit.block() != units.get(first).block()
              || unit.time() - units.get(first).time() >= FRAGMENT_MICROS;
      if (due && unit.anchor() && isKept(i)) {
        edges.add(new Place(i, unit.time(), unit.key() ? On.KEY : On.ANCHOR));
        first = i;
      }
    }
    if (end != null) {
      edges.add(end.index() < start.index() ? start : end);
    }
    return edges;
  }

  /** Null while some of it may be yet to come. */
  private @Nullable Fragment between(Place from, Place to, boolean first) {
    int block = blockBefore(to);
    List<List<Frame>> others = new ArrayList<>();
    Unit following = null;
    for (Unit unit : footage.others()) {
      if (unit.time() >= to.time() - Footage.SOUND_LEAD) {
        following = unit;
        break;
      }
      if (unit.time() >= from.time() - Footage.SOUND_LEAD) {
        others.add(unit.frames());
      }
    }
    boolean soundMayCome =
        rendition.track() != Rendition.NONE
            && following == null
            && !footage.isClosed(footage.lastBlock())
            && block == footage.lastBlock();
    boolean picturesMayCome =
        to.on() == On.ANCHOR
            && footage.nextAnchor(to.index() + 1) == units.size()
            && footage.endOf(block) == null;
    if (soundMayCome || picturesMayCome) {
      return null;
    }
    long begins = beginning(from, to, first);
    long ends = Math.max(begins, ending(from, to));
    List<Picture> pictures = rendition.hasPictures() ? pictures(from, to, first, ends) : List.of();
    int thinned = (int) IntStream.range(from.index(), to.index()).filter(i -> !isKept(i)).count();
    return new Fragment(
        block,
        begins,
        ends,
        pictures,
        thinned,
        others,
        following == null || following.block() != block ? null : Long.valueOf(following.ticks()));
  }

  /** The block of the last unit before a place; the last block if the rendition has no units. */
  private int blockBefore(Place place) {
    return place.index() == 0 ? footage.lastBlock() : units.get(place.index() - 1).block();
  }

  /** After a recording's gap, the footage begins later than the line. */
  private long beginning(Place from, Place to, boolean first) {
    boolean afterGap =
        first && from.on() == On.LINE && name.from().reach() == 0 && from.index() < to.index();
    return afterGap ? units.get(from.index()).time() : Math.max(0, from.time());
  }

  /** Before a gap, and at the title's end, the footage ends sooner than the line. */
  private long ending(Place from, Place to) {
    if (to.on() != On.LINE) {
      return to.time();
    }
    long latest =
        units.subList(from.index(), to.index()).stream()
                .mapToLong(Unit::time)
                .max()
                .orElse(from.time())
            + LAST_PICTURE_MICROS;
    RecordedSpans spans = tracks.spans();
    if (spans != null && name.to().reach() == 0 && spans.holeAt(name.to().time()).isPresent()) {
      return latest;
    }
    Landmark end = footage.isLast() ? footage.endOf(footage.lastBlock()) : null;
    return end == null
        ? to.time()
        : Math.min(to.time(), Math.max(latest - MediaTime.TOLERANCE.micros(), end.time().micros()));
  }

  private List<Picture> pictures(Place from, Place to, boolean first, long ends) {
    boolean fresh = first && name.entry() == SegmentName.Entry.FRESH;
    List<Unit> own = kept(from.index(), to.index(), fresh);
    long end =
        to.on() == On.ANCHOR && isKept(to.index())
            ? PictureTimes.startOf(kept(to.index(), footage.nextAnchor(to.index() + 1), false))
            : clock.ticks(ends);
    List<Picture> timed = PictureTimes.of(own, end);
    boolean still =
        first && rendition.forBrowser() && from.on() == On.LINE && name.from().reach() > 0;
    int key =
        still || (fresh && from.on() != On.KEY) ? footage.keyAtOrBefore(from.index() - 1) : -1;
    if (key < 0 || (!still && (own.isEmpty() || own.get(0).key()))) {
      return timed;
    }
    List<Unit> earlier = kept(key, from.index(), true);
    long until = timed.isEmpty() ? end : timed.get(0).decodeTicks();
    long pause = clock.ticks(PAUSE_MICROS);
    long line = clock.ticks(from.time());
    List<Picture> all = new ArrayList<>();
    if (still && line < until) {
      all.addAll(PictureTimes.hurried(earlier.subList(0, earlier.size() - 1), line, pause));
      all.add(earlier.get(earlier.size() - 1).timed(line, line, until - line));
    } else {
      all.addAll(PictureTimes.hurried(earlier, until, pause));
    }
    all.addAll(timed);
    return all;
  }

  /** The rendition's pictures in a range of indexes. */
  private List<Unit> kept(int from, int to, boolean withoutLeading) {
    long floor =
        withoutLeading && from < to && units.get(from).key()
            ? units.get(from).time()
            : Long.MIN_VALUE;
    return IntStream.range(from, to)
        .filter(this::isKept)
        .mapToObj(units::get)
        .filter(unit -> unit.time() >= floor)
        .toList();
  }

  private boolean isKept(int index) {
    return !rendition.hasPictures() || kept[index];
  }
}
