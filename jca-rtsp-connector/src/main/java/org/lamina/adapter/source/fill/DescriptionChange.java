package org.lamina.adapter.source.fill;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lamina.adapter.api.FillOrder;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.sdp.Track;
import org.lamina.media.title.Description;

/**
 * How a fill's origin now describes its title, against what the node knows.
 *
 * @param cause how it has changed; empty if it has not
 * @param playable whether its viewers can go on
 */
record DescriptionChange(String cause, boolean playable) {
  /**
   * A title whose times alone have changed may be a recording that is still growing. It is relayed,
   * since the landmarks or the clock keep it from being spliced to other footage.
   */
  static DescriptionChange of(FillOrder order, Tracks tracks, Sdp sdp) {
    Description known = order.title().description();
    String differently = "the origin now describes it differently";
    if (known.duration() == null) {
      boolean same = sdp.tracks().size() == tracks.count();
      return new DescriptionChange(same ? "" : differently, same);
    }
    boolean sameTracks =
        sections(sdp.tracks()).equals(sections(tracks.all()))
            && (sdp.spans() == null) == (tracks.spans() == null);
    if (sameTracks
        && !sdp.description().equals(known)
        && !hasOnlyLost(tracks.spans(), sdp.spans())) {
      return new DescriptionChange(
          differently, tracks.keyed() || tracks.spans() != null || order.seek());
    }
    if (sdp.validity().contradicts(known.validity())) {
      return new DescriptionChange("the origin says that it has been modified", false);
    }
    return new DescriptionChange(sameTracks ? "" : differently, sameTracks);
  }

  /** What a recorder has overwritten leaves the rest of a recording as it was. */
  private static boolean hasOnlyLost(
      @Nullable RecordedSpans known, @Nullable RecordedSpans stated) {
    return known != null
        && stated != null
        && RecordedSpans.of(
                Stream.concat(known.ranges().stream(), stated.ranges().stream()).toList())
            .equals(Optional.of(known));
  }

  private static List<String> sections(List<Track> tracks) {
    return tracks.stream().map(Track::section).map(Description::withoutLabels).toList();
  }
}
