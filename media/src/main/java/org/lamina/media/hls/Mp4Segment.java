package org.lamina.media.hls;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lamina.media.fmp4.Content;
import org.lamina.media.fmp4.InitTrack;
import org.lamina.media.fmp4.MovieFragment;
import org.lamina.media.fmp4.VideoSamples;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Tracks;
import org.lamina.media.sdp.Track;

/** Writes a segment of fragmented MP4. */
final class Mp4Segment implements SegmentWriter {

  private final Tracks tracks;
  private final Rendition rendition;
  private final VideoSamples video;
  private final @Nullable SoundRuns sound;

  Mp4Segment(Tracks tracks, Rendition rendition) {
    this.tracks = tracks;
    this.rendition = rendition;
    video = new VideoSamples(tracks.get(tracks.lead()));
    boolean hasSound = rendition.track() != Rendition.NONE;
    sound = hasSound ? new SoundRuns(tracks.get(rendition.track()), rendition.forBrowser()) : null;
  }

  @Override
  public List<Content> write(Fragment fragment) {
    Track track = tracks.get(tracks.lead());
    long origin = track.ticks(Fragment.ORIGIN_MICROS);
    long first =
        fragment.pictures().isEmpty()
            ? 0
            : Math.max(-origin, fragment.pictures().get(0).decodeTicks());
    List<MovieFragment.Entry> pictures = new ArrayList<>();
    for (Fragment.Picture picture : fragment.pictures()) {
      boolean key = picture.frames().get(0).role().startsGop();
      Content content = content(picture);
      pictures.add(
          new MovieFragment.Entry(
              (int) Math.min(Integer.MAX_VALUE, picture.duration()),
              (int) (picture.ticks() - picture.decodeTicks()),
              key,
              content));
    }
    var run = new MovieFragment.Run(InitTrack.VIDEO_ID, origin + first, pictures);
    return MovieFragment.of(
        1 + (int) (fragment.from() / 10_000),
        sound == null ? List.of(run) : List.of(run, sound.next(fragment)));
  }

  private Content content(Fragment.Picture picture) {
    Frame frame = picture.frames().get(0);
    if (rendition.layers() == 1 && frame.role().startsGop()) {
      // Two key frames in a row must differ in their number, whichever segments they are in.
      return video.alone(picture.frames(), (int) (frame.time() / 10_000));
    }
    Frame openKey = picture.openKey();
    return openKey != null && rendition.forBrowser()
        ? video.inOpenGop(picture.frames(), openKey)
        : video.of(picture.frames());
  }
}
