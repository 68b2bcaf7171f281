package org.lamina.media.mp4;

import java.io.IOException;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.lamina.media.file.UnplayableFile;
import org.lamina.media.movie.SampleLayout;
import org.lamina.media.movie.TrackChoice;
import org.lamina.media.movie.TrackFormat;

/**
 * The formats that a track's samples refer to, by their number from 1.
 *
 * @param first the one that the title's description states
 * @param varies whether they differ in their parameter sets
 * @param blankBytes a sample of subtitles that is no longer shows nothing
 */
record SampleDescriptions(
    TrackFormat first, Map<Integer, TrackFormat> all, boolean varies, int blankBytes) {
  /**
   * Offers nothing, and tells the choice why, if the track's format cannot be played.
   *
   * @param entries by their number
   */
  static Optional<SampleDescriptions> of(
      TrackBox track,
      TrackFormat.Kind kind,
      NavigableMap<Integer, Box> entries,
      TrackChoice<?> choice)
      throws IOException {
    if (entries.isEmpty()) {
      throw UnplayableFile.damaged();
    }
    NavigableMap<Integer, TrackFormat> all = new TreeMap<>();
    for (var entry : entries.entrySet()) {
      TrackFormat format =
          EntryFormats.of(SampleEntry.read(track.boxes(), entry.getValue()), track.timescale())
              .orElse(null);
      if (format == null || format.kind() != kind) {
        choice.unknown(kind, TrackLabels.of(track, kind), entry.getValue().type().strip());
        return Optional.empty();
      }
      all.put(entry.getKey(), format);
    }
    TrackFormat first = all.firstEntry().getValue();
    boolean varies = !all.values().stream().allMatch(first::isDescribedAs);
    if (varies
        && !(first.isVideo()
            && all.values().stream().allMatch(other -> other.rtpmap().equals(first.rtpmap())))) {
      throw new UnplayableFile("a track changes its format midway");
    }
    int blankBytes =
        !first.isText() ? 0 : entries.firstEntry().getValue().is("wvtt") ? Boxes.HEADER : 2;
    return Optional.of(new SampleDescriptions(first, all, varies, blankBytes));
  }

  /**
   * Where parameter sets vary, each sync sample has its own, since a viewer may come from anywhere.
   */
  SampleLayout layout(int number, boolean sync) {
    TrackFormat format = all.getOrDefault(number, first);
    return varies && sync ? format.layout().after(format.parameterSets()) : format.layout();
  }

  int heapBytes() {
    return all.values().stream().mapToInt(format -> 256 + 2 * format.parameters().length()).sum();
  }
}
