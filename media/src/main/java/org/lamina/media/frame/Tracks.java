package org.lamina.media.frame;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lamina.media.Refusal;
import org.lamina.media.codec.FrameInspector;
import org.lamina.media.sdp.RecordedSpans;
import org.lamina.media.sdp.Sdp;
import org.lamina.media.sdp.Track;
import org.lamina.media.title.Description;

/**
 * A title's tracks, and which of them cuts it into blocks.
 *
 * @param lead the first video track whose pictures Lamina can read, else the first video track,
 *     else the first track
 * @param keyed whether the lead track's key frames can be told; if not, blocks are cut by time
 * @param spans null unless the title is a recording that is played by the clock
 */
public record Tracks(List<Track> all, int lead, boolean keyed, @Nullable RecordedSpans spans) {
  public static Tracks of(List<Track> all) {
    OptionalInt readable =
        IntStream.range(0, all.size())
            .filter(i -> FrameInspector.forTrack(all.get(i)).get().knowsPictures())
            .findFirst();
    int video =
        IntStream.range(0, all.size()).filter(i -> all.get(i).isVideo()).findFirst().orElse(0);
    return new Tracks(all, readable.orElse(video), readable.isPresent(), null);
  }

  public static Tracks of(Description description) throws Refusal {
    Sdp sdp = Sdp.of(description);
    Tracks tracks = of(sdp.tracks());
    return new Tracks(tracks.all, tracks.lead, tracks.keyed, sdp.spans());
  }

  public int count() {
    return all.size();
  }

  public Track get(int track) {
    return all.get(track);
  }

  /** Whether a frame is a picture of the lead track, and so takes part in cuts and layers. */
  public boolean isPicture(Frame frame) {
    return keyed && frame.track() == lead;
  }

  /** Whether a track is sound or pictures, and so has frames all the time. */
  public boolean isSteady(int track) {
    return get(track).isAudio() || get(track).isVideo();
  }

  /** Whether a track's times say how far the title has come. */
  public boolean setsThePace(int track) {
    return track == lead || isSteady(track);
  }

  /**
   * Whether each frame of a track is one picture, of a format that is not read and so never
   * thinned.
   */
  public boolean hasOpaquePictures(int track) {
    return !keyed && track == lead && get(lead).isVideo() && !get(lead).encoding().equals("MP2T");
  }

  /** Whether the title has pictures that are known to decode by themselves, as trick play needs. */
  public boolean hasIndependentPictures() {
    return keyed || get(lead).encoding().equals("JPEG");
  }

  /** Whether a viewing can start with a frame. */
  public boolean isEntry(Frame frame) {
    return frame.track() == lead && (!keyed || frame.role().startsGop());
  }
}
