package org.lamina.media.hls;

import java.util.ArrayList;
import java.util.List;
import org.lamina.media.hls.Footage.Unit;
import org.lamina.media.hls.Fragment.Picture;

/**
 * Gives pictures the decode times that RTP does not carry. Each lasts until the next is decoded,
 * since a browser takes any step in them for a seek and then waits for a key frame.
 */
final class PictureTimes {
  private PictureTimes() {}

  /** The decode time of an anchor, given the pictures up to the next. */
  static long startOf(List<Unit> group) {
    Unit anchor = group.get(0);
    return anchor.key()
        ? anchor.ticks()
        : group.stream().mapToLong(Unit::ticks).min().orElseThrow();
  }

  /**
   * The decode times are the presentation times in rising order. An open GOP's leading pictures are
   * shown before their key frame, so they share the time from it to the next anchor.
   *
   * @param end the decode time of what follows
   */
  static List<Picture> of(List<Unit> pictures, long end) {
    long[] decode = new long[pictures.size() + 1];
    decode[pictures.size()] = end;
    for (int to = pictures.size(), from; to > 0; to = from) {
      from = to - 1;
      while (from > 0 && !pictures.get(from).anchor()) {
        from--;
      }
      List<Unit> group = pictures.subList(from, to);
      long start = startOf(group);
      long[] rising = group.stream().mapToLong(Unit::ticks).sorted().toArray();
      boolean fit = rising[0] == start && rising[rising.length - 1] < decode[to];
      for (int i = 0; i < rising.length; i++) {
        decode[from + i] = fit ? rising[i] : start + (decode[to] - start) * i / rising.length;
      }
    }
    List<Picture> timed = new ArrayList<>();
    for (int i = 0; i < pictures.size(); i++) {
      decode[i + 1] = Math.max(decode[i + 1], decode[i] + 1);
      timed.add(
          pictures.get(i).timed(decode[i], pictures.get(i).ticks(), decode[i + 1] - decode[i]));
    }
    return timed;
  }

  /**
   * Pictures that are only there to be referred to: a tick each, just before a time. The segment so
   * keeps its place on the player's timeline.
   *
   * @param pause between them and that time, or Chromium takes the next picture for a repeat
   */
  static List<Picture> hurried(List<Unit> pictures, long until, long pause) {
    List<Picture> timed = new ArrayList<>();
    for (int left = pictures.size(); left > 0; left--) {
      long ticks = until - pause - left;
      timed.add(
          pictures.get(pictures.size() - left).timed(ticks, ticks, left == 1 ? 1 + pause : 1));
    }
    return timed;
  }
}
