package org.lamina.adapter.delivery.rtsp.pacing;

import java.util.ArrayList;
import java.util.List;
import org.lamina.media.codec.FrameRole;
import org.lamina.media.codec.KeyFrameRewriter;
import org.lamina.media.frame.BlockFrames;
import org.lamina.media.frame.Depacketizer;
import org.lamina.media.frame.Frame;
import org.lamina.media.frame.Packetizer;
import org.lamina.media.frame.Tracks;

/** The pictures of a block that decode by themselves. Each is one frame, or several of one time. */
final class KeyFrames {
  private KeyFrames() {}

  /** In the order of play. */
  static List<List<Frame>> of(Tracks tracks, BlockFrames block) {
    List<List<Frame>> pictures = new ArrayList<>();
    boolean inKey = false;
    for (Frame frame : block.frames()) {
      if (frame.track() == tracks.lead()) {
        if (frame.role() != FrameRole.CONTINUATION) {
          inKey = tracks.isEntry(frame) && frame.role() != FrameRole.REFRESH;
          if (inKey) {
            pictures.add(new ArrayList<>());
          }
        }
        if (inKey) {
          pictures.get(pictures.size() - 1).add(frame);
        }
      }
    }
    return pictures;
  }

  /** The frames that make a key frame decode alone. The number counts the pictures of the scan. */
  static List<Frame> alone(Tracks tracks, List<Frame> picture, int number) {
    Frame key = picture.get(0);
    if (key.role() != FrameRole.OPEN_KEY) {
      return picture;
    }
    // A true IDR picture before it is likely to have a low number.
    return Depacketizer.units(tracks.get(key.track()), picture).stream()
        .findFirst()
        .flatMap(unit -> KeyFrameRewriter.of(unit, 1000 + number))
        .map(unit -> List.of(key.in(Packetizer.packets(unit))))
        .orElse(picture);
  }
}
