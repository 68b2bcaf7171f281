package org.lamina.media.ts;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;

/**
 * The PIDs that the tracks have in each part of a file. Files that were joined may differ in them.
 *
 * @param first the program that the tracks were chosen from
 * @param parts by the offsets of their first maps, and the first by 0
 */
record TrackPids(Program first, List<TsTrack> tracks, NavigableMap<Long, Part> parts) {
  static final int ABSENT = -1;

  /**
   * What a program map means for the title.
   *
   * @param pids of each track, or {@link #ABSENT}
   * @param hasOthers whether it has pictures or sound that no track stands for, and no note names
   */
  record Part(List<Integer> pids, boolean hasOthers) {}

  /** For a file of one part. */
  static TrackPids of(Program first, List<TsTrack> tracks) {
    var only = new Part(tracks.stream().map(TsTrack::pid).toList(), false);
    return new TrackPids(first, tracks, new TreeMap<>(Map.of(0L, only)));
  }

  Part at(long offset) {
    return requireNonNull(parts.floorEntry(offset)).getValue();
  }

  /** The track of the packet at an offset; negative if it has none. */
  int place(TsPacket packet, long offset) {
    return at(offset).pids.indexOf(packet.pid());
  }

  /**
   * Each track gets a stream in its format: with its PID, or else its language, or else the next.
   */
  Part in(Program program) {
    List<Program.Stream> free = new ArrayList<>(program.streams());
    List<Integer> pids = new ArrayList<>(Collections.nCopies(tracks.size(), ABSENT));
    claim(free, pids, (own, other) -> own.pid() == other.pid());
    claim(free, pids, (own, other) -> own.label().equals(other.label()));
    claim(free, pids, (own, other) -> !first.has(other));
    return new Part(
        pids,
        free.stream().anyMatch(stream -> !first.has(stream) && TransportFile.isMedia(stream)));
  }

  private void claim(
      List<Program.Stream> free,
      List<Integer> pids,
      BiPredicate<Program.Stream, Program.Stream> fits) {
    for (int place = 0; place < tracks.size(); place++) {
      TsTrack track = tracks.get(place);
      for (int i = 0; i < free.size() && pids.get(place) == ABSENT; i++) {
        if (StreamCodec.of(free.get(i)) == track.codec()
            && fits.test(track.stream(), free.get(i))) {
          pids.set(place, free.remove(i).pid());
        }
      }
    }
  }

  boolean lacksATrack() {
    return parts.values().stream().anyMatch(part -> part.pids.contains(ABSENT));
  }

  boolean hasOthers() {
    return parts.values().stream().anyMatch(Part::hasOthers);
  }
}
