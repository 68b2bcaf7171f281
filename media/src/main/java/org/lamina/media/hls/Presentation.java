package org.lamina.media.hls;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.Refusal;
import org.lamina.media.codec.AccessUnit;
import org.lamina.media.fmp4.InitSegment;
import org.lamina.media.fmp4.InitTrack;
import org.lamina.media.fmp4.SoundFormat;
import org.lamina.media.fmp4.VideoEntries;
import org.lamina.media.frame.Depacketizer;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.Track;

/**
 * The tracks of a title that a browser gets.
 *
 * @param video as the first key frame has it, if that was seen; null if no pictures are sent
 * @param declared as initialization segments have it: by the description, wherever that tells
 * @param sounds their indexes, the default first
 */
public record Presentation(
    Tracks tracks,
    @Nullable InitTrack video,
    @Nullable InitTrack declared,
    List<Integer> sounds,
    List<Integer> texts) {
  /** Returns if the description names anything that browsers decode. */
  public static void requirePlayable(Tracks tracks) throws Refusal {
    if (!Rendition.canShowPictures(tracks) && carried(tracks, true).isEmpty()) {
      throw new Refusal(
          Refusal.Kind.UNPLAYABLE,
          "browsers cannot play this title's " + names(tracks.all()) + "; use an RTSP player");
    }
  }

  /** Whether only a key frame tells what the pictures are like. */
  public static boolean needsKeyFrame(Tracks tracks) {
    return Rendition.canShowPictures(tracks) && described(tracks).isEmpty();
  }

  /**
   * Settles the tracks.
   *
   * @param first the title's first frames, or none
   */
  public static Presentation of(Tracks tracks, List<Frame> first) throws Refusal {
    requirePlayable(tracks);
    InitTrack video = null;
    if (Rendition.canShowPictures(tracks)) {
      video =
          first.stream()
              .filter(tracks::isEntry)
              .limit(1)
              .flatMap(key -> Depacketizer.units(tracks.get(tracks.lead()), List.of(key)).stream())
              .findFirst()
              .flatMap(VideoEntries::of)
              .or(() -> described(tracks))
              .orElseThrow(
                  () ->
                      new Refusal(
                          Refusal.Kind.UNPLAYABLE,
                          "neither the title's description nor its first key frame says how to decode its video"));
    }
    return new Presentation(
        tracks,
        video,
        video == null ? null : described(tracks).orElse(video),
        carried(tracks, true),
        carried(tracks, false));
  }

  /** The track by which segments are cut. */
  public int paceTrack() {
    return video == null ? sounds.get(0) : tracks.lead();
  }

  /** Whether a player that keeps to the defaults is sent a track. */
  public boolean sendsByDefault(int track) {
    return track == paceTrack() || (!sounds.isEmpty() && track == sounds.get(0));
  }

  /** The tracks that browsers do not get, in words; empty if there are none. */
  public String leftOut() {
    return names(
        IntStream.range(0, tracks.count())
            .filter(i -> i != paceTrack() && !sounds.contains(i) && !texts.contains(i))
            .mapToObj(tracks::get)
            .toList());
  }

  /** Empty for a rendition that has none. */
  public Optional<byte[]> initSegment(Rendition rendition) {
    List<InitTrack> held = new ArrayList<>();
    if (rendition.hasPictures() && declared != null) {
      held.add(declared);
    }
    if (rendition.track() != Rendition.NONE) {
      SoundFormat.of(tracks.get(rendition.track())).ifPresent(sound -> held.add(sound.described()));
    }
    return held.isEmpty() ? Optional.empty() : Optional.of(InitSegment.of(held));
  }

  private static Optional<InitTrack> described(Tracks tracks) {
    return VideoEntries.of(new AccessUnit(tracks.get(tracks.lead()), 0, 0, true, List.of()));
  }

  private static List<Integer> carried(Tracks tracks, boolean sound) {
    return IntStream.range(0, tracks.count())
        .filter(
            i -> tracks.get(i).isAudio() == sound && Rendition.Kind.of(tracks.get(i)).isPresent())
        .boxed()
        .toList();
  }

  private static String names(List<Track> tracks) {
    return tracks.stream()
        .map(
            track ->
                (track.isAudio() ? "sound" : track.isVideo() ? "video" : "data")
                    + " ("
                    + track.encoding()
                    + ")")
        .collect(Collectors.joining(", "));
  }
}
